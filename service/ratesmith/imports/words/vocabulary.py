"""The words of headings and titles, and what each speaks of."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from ratesmith.imports.spellings import tenor_of

Topic = Literal[
    "plain",
    "number",
    "unknown",
    "tenor",
    "figure",
    "currency",
    "benchmark",
    "averaging",
    "level",
    "instrument",
    "compounding",
    "side",
    "statistic",
    "difference",
    "forward",
    "price",
    "multiple",
    "vol",
    "lognormal",
    "shift",
    "swaption",
    "cap",
    "strike",
    "other_option",
]

_WORDS: dict[Topic, str] = {
    "plain": """
        a an and are as at by for from in is of on or per the to vs with x n o p pa
        rate rates value values fixing fixings fix fixed reset resets quote quotes quoted print prints obs observation
        observations observed published publication official actual effective reference ref benchmark interest
        overnight daily day date dates business historical historic history series time data table sheet file report
        export exported download downloaded snapshot sample example synthetic test market markets money cash risk free
        rfr close closing last px price prices latest final eod end settle settlement mid middle raw not seasonally
        adjusted nsa page treasury repo indicative unshifted annum
        annualised annualized percent percentage pct bp bps decimal decimals unit units source desk internal our my
        bloomberg bbg reuters refinitiv lseg icap broker vendor feed fred frbny nyfed ny nyc new york fed federal
        reserve bank central ecb boe boj snb six emmi england japan london tokyo us uk european swiss
        secured unsecured interbank wholesale borrowing transactions trading institute switzerland provided
        taux valeur zins zinssatz satz wert kurs tasso valore tasa tipo valor
    """,
    "currency": """
        usd eur gbp jpy chf cad aud nzd sek nok dkk pln czk huf cny cnh hkd sgd krw inr mxn brl zar clp ils thb
    """,
    "benchmark": """
        sofr estr eonia sonia tona saron fedfunds euribor libor tibor stibor nibor cibor wibor pribor hibor jibar bbsw
        cdor corra aonia sora swestr nowa tiie tsfr torf bsby ameribor obfr tgcr bgcr iorb ronia
    """,
    "averaging": """
        term average averages averaged avg ave mean moving rolling compounded compound realised realized arrears
        weekly monthly fallback sofrai
    """,
    "level": "index idx indexlevel volume volumes",
    "instrument": "swap swaps ois irs yield yields zero zeros par bill bills bond bonds",
    "compounding": "annual annually semi semiannual semiannually quarterly simple",
    "side": "bid bids ask asks offer offers",
    "statistic": "percentile high low min max minimum maximum deviation stdev std variance target upper lower",
    "difference": "spread spreads basis change changes chg diff difference differences minus plus return returns",
    "forward": "forward forwards fwd fra fras future futures forecast forecasts projected projection expected",
    "price": "premium premiums premia discount df dv pv",
    "multiple": "thousand thousands million millions billion billions k m mm mn mio mln bn",
    "vol": "vol vols volatility volatilities nvol bpvol normal bachelier implied",
    "lognormal": "lognormal black",
    "shift": "shift shifts shifted displaced displacement sln",
    "swaption": "swaption swaptions",
    "cap": "cap caps floor floors capfloor",
    "strike": "strike strikes offset offsets relative moneyness otm itm",
    "other_option": """
        caplet caplets floorlet floorlets optionlet optionlets stripped cms midcurve bermudan perday perweek permonth
    """,
}
_TOPICS: dict[str, Topic] = {word: topic for topic, listed in _WORDS.items() for word in listed.split()}
CURRENCIES = _WORDS["currency"].split()

_LENGTH = r"\d{1,4}(?:\.\d\d?)?[ -]?(?:days?|weeks?|wks?|months?|mths?|mos?|years?|yrs?|[dwmy])"
_MONTH = (
    r"(?:jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch|s|zo)?|apr(?:ile?)?|may|jun[ei]?|jul[yi]?|aug(?:ust)?"
    r"|(?:sept?|nov|dec)(?:ember|embre)?|o[ck]t(?:ober|obre)?|janvier|février|märz|avril|mai|juin|juillet|août"
    r"|décembre|dez(?:ember)?)"
)
_COUNTS = {"one": 1, "two": 2, "three": 3, "six": 6, "nine": 9, "twelve": 12}
_BUSINESS = (
    r"(?:forward|fwd|future|fra|swap|ois|irs|bond|basis|spread|swaption|cap|floor|vol|volatility|cms|bermudan)s?"
)
DAY_COUNT = (
    r"\b(?:(?:act(?:ual)?|a) ?/? ?36[05](?: ?\(?(?:fixed|f)\b\)?)?|act(?:ual)? ?/ ?act(?:ual)?|30[eu]? ?/ ?360"
    r"|bond basis)(?!\w)"
)
_BENCHMARK = "sofr|estr|eonia|sonia|tona|saron|fedfunds|euribor|libor"

# Phrases that say when, or where from, and nothing of what the figures are.
_ASIDES = (
    r"https?://\S+|\[\w\]",
    r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|([-+]|(?<=\s)t)?\d\d?:\d\d(:\d\d(\.\d+)?( ?[-+]\d{4})?)?",
    r"\b(19|20)\d\d([01]\d[0-3]\d|[-/]\d\d)\b|\b(utc|gmt) ?[-+] ?\d\d?\b",
    r"\b\d\d?([.h]?\d\d)? ?([ap]\.?m|cet|cest|gmt|utc|bst|est|edt|et|jst)\b",
    r"\bas (of|at):? \d\d?[-./ ]\d\d?\b|\b\d\d? ?x ?\d\d? (grid|matrix)\b|^- ?\d+ ?-$",
    r"\b(page|pg|p)\.?:? ?\d+( ?(of|/) ?\d+)?\b|\b\d+ of \d+\b",
    rf"\b(\d\d?(st|nd|rd|th)?[-/. ]?)?{_MONTH}[-/., ]*(\d\d?(st|nd|rd|th)?[, ]+)?(\d{{4}}|\d\d)\b",
    rf"\b\d\d?(st|nd|rd|th)? {_MONTH}\b|\b(d{{2}}|m{{2}}|y{{4}})[-/.]?(m{{2,3}}|d{{2}})[-/.]?(y{{2,4}}|d{{2}})\b",
    rf"\b(last|past) {_LENGTH}\b|\b{_LENGTH} ((of )?(history|data)|of fixings)\b",
    r"\bdaily, 7-day\b|\b(19|20)\d\d\b(?! ?(bp|d(ays?)?\b|%))",
    rf"\b{_LENGTH}( ?x ?{_LENGTH})? ?(to|-) ?{_LENGTH}( ?x ?{_LENGTH})?\b",
    rf"\b({_BENCHMARK}|ois)[ -]discount(ing|ed)?\b|\bdiscount(ing|ed)( (on|at|with))?:? \S+",
    r"\b(short|long)[ -]term\b|\bterm (structure|sheet)\b",
    r"\b(daily|weekly|monthly|quarterly|annual) (report|export|statement)\b|\b(end|close)[ -]of[ -](the )?day\b",
    r"\bdaily (close|closing|snapshot|marks?|update|data|history)\b|(\bper |/ ?)(year|yr)\b",
    r"\b(average|mean|median) of (the |\d+ )?(broker|dealer|contributor|vendor)s\b|\b(broker|dealer) average\b",
    # Whom the figures are for, and turns of speech.
    rf"\b({_BUSINESS}( ?(and|&|/) ?| )){{1,3}}(trading )?(book|desk|team|portfolio|blotter|trader)s?\b",
    rf"\bfor (the |our )?({_BUSINESS} (pricing|valuations?|hedging)|(pricing|valuing|hedging) {_BUSINESS})\b",
    r"\bsubject to change\b|\b(going|carried) forward\b|\bhigh[ -]quality\b|\bbest[ -]efforts? basis\b",
    r"\b(option|swap|cap) term\b|\b(no|without) shift\b|-(ois-)?compound$",  # the last is how ISDA names an index
    rf"{DAY_COUNT}( basis)?|\b(daily|annual|investment) basis\b",
)
_MONEY = "(usd|eur|gbp|jpy|chf)"
# Names in full come first, as they hold words that would otherwise count: SONIA is an "index average".
_REWORDINGS = {
    **{rf"\b{word}[ -](?=(day|week|month|year)s?\b)": f"{count} " for word, count in _COUNTS.items()},
    # The ECB words every period alike, and its key tells the daily series from the monthly averages.
    r"average of observations through period(?=.*\bfm\.[bd]\.)|\bfm\.[bd]\.[\w.]+( \.\w+)?": " ",
    r"euro area( \(changing composition\))?": " ",
    r"\b(euribor ?\d\d?[wmy])d\b": r"\1",
    r"ecbestrvolwgttrmdmnrt": "estr",  # FRED's code
    r"(call rates?\W+)?uncollaterali[sz]ed overnight( call)?( rates?)?(\W+(weighted )?average)?|strdclucon": "tona",
    r"secured overnight financing": "sofr",
    r"euro short[ -]term|€str|\bester\b": "estr",
    r"euro over ?night index average": "eonia",
    r"sterling over ?night index average": "sonia",
    r"tokyo over ?night average|tonar\b": "tona",
    r"swiss average rate\W+(over ?night|on|o/n)\b": "saron",
    r"fed(eral)?[ -]?funds?|\beffr\b|\bdff\b|\brifspff n\.[bd]\b": "fedfunds",
    r"euro interbank offered": "euribor",
    r"over ?night index average": "overnight",
    # How one day's rate is made from that day's trades.
    r"volume[ -]weighted( trimmed)?( (median|mean|average))?|trimmed mean|average of the interest rates": "rate",
    r"(?<!central )\bbank rate\b": "target rate",
    r"\bhistoric(al)? (?=vol(s|atility|atilities)?\b)": "realised ",
    r"\blast price\b": "last",
    rf"(?<![a-z])(usd|eur|gbp|jpy|chf|term|avg|compounded|[dwmy])?({_BENCHMARK})": r"\1 \2 ",  # as in SOFRINDEX
    rf"\b({_BENCHMARK}|compounded)\W*(index|idx)\b(?! fixing)": r"\1 indexlevel",
    r"\bindex levels?\b|= ?100\b": "indexlevel",
    r"basis points?": "bp",
    r"per ?cent\b": "percent",
    r"\blog-? ?normal": "lognormal",
    r"\b\d\d[ -]?delta\b": "otm",
    r"\b(once|published|updated) per (business )?day\b": "published",
    r"(\bper |(?<=bp )a |(?<=bps )a |/ ?)((business|trading|calendar) )?(day|week|month)\b": r" per\4",
    r"\bdaily (bps?|bpvol|breakevens?)\b|\bbps?( ?/ ?d| daily(?=\)|$)|d)\b": "bp perday",
    r"\bat[ -]the[ -]money( forward)?|\batm[ -]?(f|forward|fwd)\b": "atm",
    **{
        rf"([$€£] ?|\b{_MONEY} ?){letter}\b(?! ?[=:\d])|\b{letter} ?({_MONEY}\b|[$€£])|\bin {letter}\b": f" {scale} "
        for letter, scale in (("k", "thousands"), ("m", "millions"))
    },
    r"(\bx|\*) ?1[ ,.']?000\b": " thousands ",
    r"\beuros?\b|€": " eur ",
    r"\bsterling\b|£": " gbp ",
    r"\byen\b": "jpy",
    r"\b(us dollars?)\b": "usd",
    r"(?<![\d,.])'?000'?s?\b": " thousands",
}
_WORD = re.compile(rf"({_LENGTH})(?=avg|average|x ?\d|[^a-z]|$)|[-+]?\d+(?:[.,]\d+)? ?(?:%|bps?\b)|[^\W\d]+|\d+")
_NOT_A_RATE = re.compile(r"fx|eq|comm|[a-z]{0,3}(cpi|rpi|hicp)[a-z]{0,2}|sofrai|iudzos")


@lru_cache(maxsize=1024)
def plain(text: str) -> str:
    """In lower case, with one spelling for each thing, and without dates and other asides."""
    text = unicodedata.normalize("NFKC", text[:2000]).lower().translate(str.maketrans("_\u2212\u2013", " --"))
    text = re.sub(r"\s+", " ", text)
    for pattern, wording in _REWORDINGS.items():
        text = re.sub(pattern, wording, text)
    text = re.sub(r" +", " ", text)
    for pattern in _ASIDES:
        text = re.sub(pattern, " ", text)
    return re.sub(r" +", " ", text).strip()


def words(text: str) -> list[str]:
    """`sofr`, `30D` and `avg` for "SOFR30DAYAVG". A tenor is one word, and so is a figure with its unit."""
    return [(found[1] and tenor_of(found[1])) or found[0].replace(" ", "") for found in _WORD.finditer(plain(text))]


def topic(word: str) -> Topic:
    if word.isdigit():
        return "number"
    if re.search(r"\d", word):
        return "figure" if word.endswith(("%", "bp", "bps")) else "tenor"
    return _TOPICS.get(word, "unknown")


def topics(text: str) -> set[Topic]:
    return set(map(topic, words(text)))


def names_level(name: str) -> bool:
    """Whether a series is no rate: a compounded index, a volume, an exchange rate or a price index."""
    said = words(name)
    if any(topic(word) == "level" or _NOT_A_RATE.fullmatch(word) for word in said):
        return True
    if "level" in said and "rate" not in said and "tenor" not in topics(name):
        return True
    letters = "".join(said).removesuffix("spot")
    return topic(letters[:3]) == topic(letters[3:]) == "currency"
