"""The export actions. What they run is imported on first use, so that the window starts fast."""

from carpool_gui.i18n import tr
from carpool_gui.ui.actions import ActionSpec, Menu
from carpool_gui.ui.document import Document
from carpool_gui.ui.frame import Frame


def actions(document: Document, window: Frame) -> list[ActionSpec]:
    def export() -> None:
        from carpool_gui.ui.exporting.saving import export_workbook

        export_workbook(document, window)

    def save_pdf() -> None:
        from carpool_gui.ui.exporting.saving import export_pdf

        export_pdf(document, window)

    def preview() -> None:
        from carpool_gui.ui.exporting.printing import print_sheets

        print_sheets(document, window)

    def has_plan() -> bool:
        return document.plan is not None

    return [
        ActionSpec(
            "export",
            tr("Export to Excel…"),
            export,
            Menu.EXPORT,
            "Ctrl+E",
            "export",
            tr("Save the plan, the pickup times and the route sheets as one workbook"),
            has_plan,
        ),
        ActionSpec(
            "export_pdf",
            tr("Route sheets as PDF…"),
            save_pdf,
            Menu.EXPORT,
            "Ctrl+Shift+E",
            tip=tr("Save every route sheet, with maps and QR codes"),
            enabled=has_plan,
        ),
        ActionSpec(
            "print",
            tr("Print route sheets…"),
            preview,
            Menu.EXPORT,
            "Ctrl+P",
            "print",
            tr("Preview the route sheets, and print all or some"),
            has_plan,
        ),
        *_copy_actions(document, window),
        _options_action(document, window),
    ]


def _copy_actions(document: Document, window: Frame) -> list[ActionSpec]:
    selection = document.selection

    def route() -> None:
        from carpool_gui.ui.exporting.copying import copy_route

        copy_route(document, window)

    def notice() -> None:
        from carpool_gui.ui.exporting.copying import copy_pickup_notice

        copy_pickup_notice(document, window)

    return [
        ActionSpec(
            "copy_route",
            tr("Copy the driver's route"),
            route,
            Menu.EXPORT,
            "Ctrl+Shift+C",
            "copy",
            tr("Copy the selected trip or car's route as text for a chat message"),
            lambda: document.plan is not None and bool(selection.trip or selection.vehicle),
            group=1,
        ),
        ActionSpec(
            "copy_pickup_notice",
            tr("Copy the pickup notice"),
            notice,
            Menu.EXPORT,
            "Ctrl+Shift+M",
            tip=tr("Copy the selected passenger's pickup time as text for a chat message"),
            enabled=lambda: selection.trip is not None,
            group=1,
        ),
    ]


def _options_action(document: Document, window: Frame) -> ActionSpec:
    def edit() -> None:
        from carpool_gui.ui.exporting.options_form import edit_sheet_options

        edit_sheet_options(document, window)

    return ActionSpec("sheet_options", tr("Route sheet options…"), edit, Menu.EXPORT, group=2)
