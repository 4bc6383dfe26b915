"""Tells Korean from Chinese. Their code pages use the same bytes, so only the choice of letters differs."""

import re

_USUAL_KOREAN = frozenset(
    "가각간갈감갑값강같개객거건걸검것게겨격견결겹경계고곡곤골곳공과곽관광괴교구국군굴궁권귀규균그극근글금급기긴길김깊"
    "나낙난날남납낭낮내너널넓네녀년념녕노녹논농높뇌누눈뉴느는늘능니님다단달담답당대댐더덕덮데도독돈돌동되된됨두둔둘뒤드득"
    "들등디따때또뜸라락란람랑래램랫략량러런럼레력련렬렴령례로록론롱료룡루류륙륜률르른를름릉리린림립링마막만많말망맞매맥머"
    "먹멀메며면명모목몰몽묘무묵문물므미민밀및밑바박반받발밤방배백버번벌범법베벽변별병보복본볼봉부북분불붕브블비빈빔빙사삭"
    "산살삼상새색샘생서석선설섬섭성세센셀소속손솔송쇄쇠수숙순술숭스슬습승시식신실심십쌍아악안않알암압앙앞애액야약양어억언"
    "엄업없었에엔여역연열염엽였영옆예오옥온올옹와완왕외왼요욕용우욱운울움웅원월위유육윤율융으은을음읍응의이익인일임입있자"
    "작잔잠잡장재쟁저적전절점접정제조족존종좌죄주죽준줄중즉증지직진질짐집징쪽차착찬찰참창채책처척천철첨첩청체초촉촌총최추"
    "축춘출충취측층치칙친칠침칭카캔커케코콘크큰클키타탁탄탈탐탑탕태택터테텔토톤통퇴투트특틀틈티틸팀파판팔패팽퍼페편평폐포"
    "폭표푸품풍프플피필하학한할함합항해핵했행향허헌험혁현혈협형혜호혹혼홀홈홍화확환활황회획횡효후훈훼휘휨휴흐흑흔흘흠흡흥희힌"
)
_USUAL_CHINESE = frozenset(
    "安岸按八坝把白百板半包保报北备被本比闭边编变标表别并剥波薄不布步部材采侧测层查差产长常场厂超车成城承程池尺冲出初除处川"
    "穿传船次从粗存措达大带代单但当挡导到道的得等低底地第点电吊调顶定东动洞都度渡端短段断对墩多而二发法反范方防房放分风封峰"
    "缝福复腹腐附副盖干钢港高告隔个各根跟更工公拱共沟构固故关观管灌广规轨国果过海含涵汉航杭好号和合河荷黑横红洪厚后湖护花华"
    "滑化坏环黄灰会混火机基积级即集及几计记际技加家架间监检简建见件箱江将降交角脚较接节结截介界筋金紧进近京经精井警径静境九"
    "旧就局距据开看抗靠可空孔口跨块宽况拉来栏老类里理力立利例连联良梁两量料列裂林临零流六龙楼漏露路落马麻埋锚没每门米密面民"
    "明名模磨墓目那南内能泥年凝宁排盘旁配批片偏平评坡破铺其期七起气汽前强墙桥切且青轻清情区曲取去全缺确然人日如"
)
_KOREAN_SHARE = 0.6


def _share(pattern: str, text: str, usual: frozenset[str]) -> float:
    letters = re.findall(pattern, text)
    return sum(letter in usual for letter in letters) / len(letters) if letters else 1.0


def reads_as_korean(data: bytes) -> bool | None:
    """For bytes that are valid CP949. None if they make usual words in neither language."""
    korean = _share("[가-힣]", data.decode("cp949"), _USUAL_KOREAN)
    chinese = _share("[\u4e00-\u9fff]", data.decode("gbk", "replace"), _USUAL_CHINESE)
    if korean >= _KOREAN_SHARE and korean >= chinese - 0.2:
        return True
    return False if chinese > max(korean, _KOREAN_SHARE) else None
