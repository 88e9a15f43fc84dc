"""How the program presents itself to Windows and to macOS."""

from typing import Any

from pins import OLDEST_MACOS
from project import NAME, PROJECT_SUFFIX, VERSION

BUNDLE_ID = "app.carpool.planner"

_FILE_TYPE = f"{BUNDLE_ID}.day"
_US_ENGLISH, _UNICODE = 0x0409, 1200

INFO_PLIST = {
    "CFBundleShortVersionString": VERSION,
    "CFBundleVersion": VERSION,
    "CFBundleDevelopmentRegion": "en",
    # Without this list the system's own dialogs and menus stay in English.
    "CFBundleLocalizations": ["en", "zh-Hans"],
    "LSMinimumSystemVersion": f"{OLDEST_MACOS}.0",
    "LSApplicationCategoryType": "public.app-category.business",
    "NSPrincipalClass": "NSApplication",
    "NSHighResolutionCapable": True,
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": "Carpool day",
            "CFBundleTypeRole": "Editor",
            "CFBundleTypeIconFile": "carpool.icns",
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [_FILE_TYPE],
        }
    ],
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": _FILE_TYPE,
            "UTTypeDescription": "Carpool day",
            "UTTypeConformsTo": ["public.data", "public.content"],
            "UTTypeTagSpecification": {"public.filename-extension": [PROJECT_SUFFIX.lstrip(".")]},
        }
    ],
}


def windows_version(file_name: str) -> Any:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {
        "ProductName": NAME,
        "FileDescription": NAME,
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "OriginalFilename": file_name,
    }
    strings = [info.StringStruct(name, text) for name, text in texts.items()]
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [
            info.StringFileInfo([info.StringTable(f"{_US_ENGLISH:04X}{_UNICODE:04X}", strings)]),
            info.VarFileInfo([info.VarStruct("Translation", [_US_ENGLISH, _UNICODE])]),
        ],
    )
