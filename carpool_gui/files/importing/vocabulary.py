"""The words of column headings, in English and Chinese, and the idea that each stands for."""

import re
from functools import lru_cache

from carpool_gui.day.parsing.text import folded

UNKNOWN = "?"

# A word that stands for two ideas is listed under both. The idea "" is filler.
_WORDS = {
    "pickup": "pickup pickups pick picked pu origin orig ori o source src boarding board collect "
    "collection collected 上车 上車 起点 起點 始发 起始 接送 接客 接人 接 上客 起",
    "dropoff": "dropoff dropoffs drop dropped do destination dest dst d alight alighting setdown "
    "target going 下车 下車 目的 终点 終點 送达 送客 送 下客 终 去哪 去哪里",
    "depart": "depart departs departure departing dep leave leaving 出发 出發 发车",
    "arrive": "arrive arrives arrival arriving arr 到达 到達 抵达 到站",
    "from": "from 从",
    "to": "to until till 到 至",
    "start": "start starts starting begin begins open opens 开始 上班 出车",
    "end": "end ends ending finish close closes 结束 截止 下班 收车",
    "early": "earliest early ready after 最早 下限",
    "late": "latest late due before deadline 最晚 最迟 上限",
    "by": "by",
    "lon": "longitude long lon lng 经度 經度 经 东经",
    "lat": "latitude lat 纬度 緯度 纬 维度 北纬",
    "x": "x",
    "y": "y",
    "point": "coordinates coordinate coords coord gps geo position wkt 坐标 座标 定位",
    "place": "address addr location loc place point spot stop where street site station "
    "地点 地點 地址 位置 地 点 站点 站 哪里 哪儿",
    "town": "city town 城市 区县",
    "time": "time times datetime when hour t tm 时间 時間 时刻 几点",
    "window": "window windows tw slot range interval 时间窗 时段 时间段 窗口 窗 范围",
    "date": "date day 日期",
    "id": "id ids ref reference code confirmation identifier uid 编号 編號 单号 号 號 编码",
    "serial": "serial row index idx seq sn line 序号 序",
    "number": "number numbers num no nr nbr n # 号码",
    "count": "count cnt qty quantity size many 数 數 数量",
    "booking": "booking bookings booked reservation res resv order request requested job ticket "
    "预约 預約 订单 訂單 预订 预定 单",
    "ride": "ride riding trip travel travelling traveling journey drive driving "
    "乘车 乘坐 出行 行程 用车 行驶 在途 车程 在车",
    "person": "passenger customer client guest rider traveller traveler cust lead user "
    "乘客 客人 客户 旅客 顾客 人 用户",
    "people": "pax passengers people persons guests riders travellers travelers party group "
    "headcount ppl 人数 人數 几人 几位",
    "adults": "adults adult 成人 大人",
    "children": "children child kids 儿童 小孩",
    "seat": "seat",
    "seats": "seats capacity 座位 座 核载 载客 载客量 可载 容量",
    "name": "name names who 姓名 名字 名称 称呼 昵称",
    "first": "first given forename",
    "last": "last surname family",
    "contact": "contact 联系 聯絡 联络",
    "phone": "phone telephone tel mobile mob cell cellphone whatsapp 电话 電話 手机 手機 联系方式",
    "notes": "notes note remarks remark comments comment memo instructions instruction "
    "requirements requests message anything 备注 備註 留言 说明 要求 需求",
    "status": "status state 状态 狀態",
    "cancelled": "cancelled canceled cancel 取消",
    "skip": "skip exclude 跳过",
    "more": "additional extra accompanying 额外 随行",
    "max": "max maximum longest limit 最长 最大 限制 上限",
    "duration": "duration 时长 用时 耗时",
    "direction": "direction dir way leg 方向 去返程",
    "private": "private exclusive charter 包车 独享 专车",
    "shared": "shared share sharing 拼车",
    "type": "type kind service 类型 方式 服务",
    "fare": "fare price fee charge 车费 票价 价格 费用 车资 单价",
    "each": "each per pp unit 每 每位 人均 单价",
    "total": "total amount 总 合计 金额 总价 应收",
    "link": "linked link links paired pair related 关联",
    "return": "return round outward outbound 返程 回程 去程 往返",
    "route": "route itinerary 路线 线路",
    "vehicle": "vehicle vehicles car cars van cab taxi bus 车辆 車輛 车",
    "plate": "plate plates registration reg rego licence license 车牌 牌照",
    "driver": "driver drivers chauffeur 司机 司機 驾驶员 师傅",
    "base": "base depot home garage 驻地 基地 车场 停车 停放",
    "shift": "shift work working duty available availability 班次 工作 值班 排班",
    "distance": "distance dist length mileage 距离 里程 路程",
    "km": "km kms kilometres kilometers kilometre kilometer 公里 千米",
    "miles": "mi mile miles 英里",
    "metres": "m metres meters 米",
    "minutes": "min mins minute minutes 分钟 分",
    "hours": "h hr hrs hours 小时",
    "seconds": "s sec secs seconds 秒",
    "impassable": "impassable closed blocked 不通 禁行 不可通行",
    "gcj02": "gcj amap gaode 高德 腾讯 火星",
    "bd09": "bd baidu 百度",
    # These make a heading about something else: "Flight time" is no pickup time.
    "other": "created create creation submitted submission submit updated modified completion "
    "completed timestamp actual flight train email mail birth paid payment agent operator bags "
    "age rating bag "
    "luggage suitcases wait waiting emergency old previous zip postcode postal ip company "
    "下单 提交 创建 更新 修改 "
    "填写时间 填表 登记 实际 航班 车次 邮箱 身份证 支付 付款 行李 紧急 微信 答题",
    "": "the of a an at in on up off for your you we us our is are be will would should shall like "
    "what which how please enter select want need and or full preferred desired scheduled planned "
    "expected required optional special local exact wgs deg degrees decimal hh mm ss "
    "hhmm yyyy dd yes else know own value "
    "的 您 你 请 请问 填写 输入 选择 是否 是 期望 希望 预计 计划 详细 具体 必填 选填 特殊 其他 度 "
    "元 位 个 同行 所在 多少 单独 自定 专属 地图",
}
_PHRASES = {
    "do you": "you",
    "do we": "we",
    "to be": "be",
    "like to": "like",
    "want to": "want",
    "need to": "need",
    "no later than": "latest",
    "not before": "earliest",
    "in vehicle": "ride",
    "on duty": "shift start",
    "off duty": "shift end",
    "s n": "sn",
}
_IDEAS: dict[str, frozenset[str]] = {}
for _idea, _listed in _WORDS.items():
    for _word in _listed.split():
        _IDEAS[_word] = _IDEAS.get(_word, frozenset()) | ({_idea} - {""})

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_RUN = re.compile(r"[^\W\d_\u3400-\u9fff]+|[\u3400-\u9fff]+|#")
_PHRASE = re.compile(rf"\b(?:{'|'.join(_PHRASES)})\b")
_LONGEST_HEADING = 120


@lru_cache(maxsize=4096)
def ideas_in(heading: str) -> frozenset[str]:
    """What a heading speaks of. UNKNOWN is among them if any of its words is not listed."""
    if len(heading) > _LONGEST_HEADING:
        return frozenset({UNKNOWN})
    text = re.sub(r"'s\b|\(s\)$(?<=[a-z]\(s\))", "", folded(_CAMEL_HUMP.sub(" ", heading)))
    spaced = _PHRASE.sub(lambda phrase: _PHRASES[phrase[0]], " ".join(_RUN.findall(text)))
    ideas: set[str] = set()
    for run in spaced.split():
        for word in _latin_words(run) if run < "\u3400" else _chinese_words(run):
            ideas |= _IDEAS.get(word, {UNKNOWN})
    return frozenset(ideas)


def _latin_words(run: str) -> list[str]:
    """Also finds words that are run together, as in `pickuplat`, or misspelt by a letter."""
    if run in _IDEAS:
        return [run]
    if parts := _split(run[:30]):
        return parts
    if len(run) < 6:
        return [run]
    from rapidfuzz.distance import OSA

    near = [
        word
        for word in _IDEAS
        if len(word) >= 7 and word[0] == run[0] and OSA.distance(word, run, score_cutoff=1) <= 1
    ]
    return near[:1] or [run]


def _split(run: str) -> list[str] | None:
    if run in _IDEAS and (len(run) > 2 or run in ("id", "no", "km")):
        return [run]
    for length in range(len(run) - 2, 1, -1):
        first = run[:length]
        is_word = first in _IDEAS and (length > 2 or first in ("pu", "do", "to"))
        if is_word and (rest := _split(run[length:])):
            return [first, *rest]
    return None


def _chinese_words(run: str) -> list[str]:
    words = []
    while run:
        word = next((run[:size] for size in (4, 3, 2) if run[:size] in _IDEAS), run[0])
        words.append(word)
        run = run[len(word) :]
    return words
