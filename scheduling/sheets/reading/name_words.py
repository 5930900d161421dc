"""Common names of people. They are evidence that a text is a name, and never evidence that it is not."""

from scheduling.sheets.text import fold


def _keys(names: str) -> frozenset[str]:
    return frozenset(fold(name) for name in names.split())


GIVEN = _keys(
    "aaron abdul ada adam adrian agnes agnieszka ahmad ahmed aisha alan albert alberto alejandro alex "
    "alexander alexandra ali alice alicia alison amanda amelia amina amir amit amy ana anders andrea andreas "
    "andrew andrzej andy angela anita anja ann anna anne annie anthony antonio arjun arthur astrid ayse "
    "barbara beata beatriz ben benjamin beth betty bill birgit bo bob brenda brian bruno camille carl carla "
    "carlos carmen carol caroline catherine charles charlie charlotte chloe chris christian christina "
    "christine christopher cindy claire clara claudia cristina dag dan dana daniel daniela dave david debbie "
    "deborah deepak dennis diana diane diego donna doris dorota edward elena elisabeth elizabeth ella ellen "
    "emily emma emmanuel eric erik erin esther eva eve ewa fatima fatma felix fernando finn fiona francesca "
    "francesco francisco frank fred gabriel gary george giovanni giulia giuseppe grace greg hana hanna "
    "hannah hans harry hassan heather heidi heike helen helena henry holly hugo ian ibrahim ida ines ingrid "
    "irene isabel isabella ivan jack jacob james jan jana jane janet jason javier jean jeff jennifer jenny "
    "jens jessica jill jim jo joan joanna joao joe johan johanna john jon jonas jonathan jorge jose joseph "
    "josh joyce juan judith judy julia julie jurgen karen karin karl kate katarzyna katherine kathy katie "
    "katrin kelly ken kevin kim klaus krzysztof lars laura lauren lea lee lena leo liam lily linda lisa liz "
    "louis louise luca lucas lucia lucy luis lukas luke magdalena malgorzata manuel marc marco margaret "
    "maria marie marina mario mark markus marta martha martin martina mary matt matthew max maya megan "
    "mehmet melissa mia michael michelle miguel mike min mohamed mohammed monica monika muhammad mustafa "
    "nadia nancy nat natalia natalie nathalie nick nicola nicolas nicole nina noah nora olga oliver olivia "
    "omar oscar pablo paolo patricia patrick paul paula pedro peter petra philip pierre piotr priya rachel "
    "rafael rahul raj ravi rebecca richard rita rob robert roberto rosa rose ruth ryan sabine sally sam "
    "samantha samuel sandra sara sarah scott sean sergio sharon silvia simon sofia sophia sophie stefan "
    "stephanie stephen steve steven sue susan susanne sven teresa thomas tim tina tom tomasz tony tracy "
    "ursula vanessa vera victor victoria wendy will william yusuf zoe "
    "александр алексей анастасия андрей анна дмитрий екатерина елена иван ирина мария наталья ольга "
    "светлана сергей татьяна юлия"
)
FAMILY = _keys(
    "smith jones taylor brown williams wilson johnson davies davis robinson wright thompson evans walker "
    "white roberts hughes edwards lewis harris clark clarke jackson miller moore anderson murphy patel khan "
    "singh kumar sharma nguyen tran chen wang zhang liu li wong müller schmidt schneider fischer weber meyer "
    "wagner becker schulz hoffmann bernard dubois durand moreau garcía rodríguez gonzález fernández lópez "
    "martínez sánchez pérez gómez silva santos oliveira souza pereira costa rossi russo ferrari bianchi "
    "jansen bakker visser hansen jensen nielsen olsen larsen andersson johansson karlsson nilsson nowak "
    "kowalski kowalska novák nováková yılmaz kaya иванов иванова петров петрова смирнов смирнова"
)
TITLES = _keys("dr dra dott dottssa prof mr mrs ms miss sr sra herr frau hr fr mme lek mgr")
# Chinese and Korean family names, which are the first letter of a name.
EASTERN_FAMILY = frozenset(
    "王李张張刘劉陈陳杨楊黄黃赵趙吴吳周徐孙孫马馬朱胡郭何高林罗羅郑鄭梁谢謝宋唐许許韩韓冯馮邓鄧曹彭曾肖萧蕭田董袁潘"
    "于蒋蔣蔡余杜叶葉程苏蘇魏吕呂丁任沈姚卢盧姜崔钟鍾谭譚陆陸汪范金石廖贾賈夏韦傅方邹鄒孟熊秦邱江尹薛闫段雷侯龙史陶"
    "黎贺顾毛郝龚邵万钱錢严武戴莫孔汤洪赖賴莊庄游詹施柯翁"
    "김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노하곽성차"
)
JAPANESE_FAMILY = tuple(
    _keys(
        "佐藤 鈴木 高橋 田中 伊藤 渡辺 山本 中村 小林 加藤 吉田 山田 佐々木 山口 松本 井上 木村 斎藤 清水 "
        "山崎 池田 橋本 阿部 石川 山下 中島 石井 小川 前田 岡田 長谷川 藤田 後藤 近藤 村上 遠藤 青木 坂本 "
        "福田 太田 西村 藤井 金子 岡本 藤原 三浦 中野 原田 松田 竹内 田村 石田 上野"
    )
)
