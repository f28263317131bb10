"""Every word that the readers know.

Commas part the phrases, and "first|start slot" stands for two. Capitals, accents, spaces and
punctuation make no difference.
"""

import re
import unicodedata
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product

from flexgrid_gui.files.tables.choices import Measure, Role

_COLOR = "slot|color|colour|slice|fs|fsu|frequencyslot|spectrumslot|channel|wavelength|subcarrier"
_COLORS = "slots|colors|colours|slices|fs|fss|fsu|fsus|frequencyslots|spectrumslots|subcarriers"
_PLACE = f"{_COLOR}|index|slotindex|slotid|freq|frequency"
_FIRST = "first|start|starting|begin|initial|from|low|lower|lowest"
_LAST = "last|end|ending|final|stop|to|high|upper|highest"
_NODE = "node|site|city|end|endpoint|location|loc|roadm|vertex"

# Where two columns could give the name, the earlier word wins.
HEADINGS = {
    Role.NAME: "name, lightpath, id, label, request, connection, buffer, lp, nom, circuit,"
    " service, flow, demand|req|conn|service|circuit id|name|no|nr, nombre, nome, nazwa",
    Role.S: "s, from, source, src, start, lower, begin, origin, left, von, orig, ingress, quelle,"
    f" origen, origem, origine, de, fuente, sorgente, zrodlo, a {_NODE}, {_NODE} a|1",
    Role.T: "t, to, destination, dest, dst, end, upper, target, sink, stop, right, bis, nach, tgt,"
    f" egress, ziel, senke, destino, destinazione, vers, cel, b|z {_NODE}, {_NODE} b|z|2",
    Role.A: "a, min, minimum, minimal, lower bound, lb, at least, minimo",
    Role.B: "b, max, maximum, maximal, upper bound, ub, at most, maximo, massimo",
    Role.PROFIT: "w, weight, unit profit, profit, revenue, gewinn",
    Role.SIZE: "size, slots, width, slices, fs, fss, fsu, fsus, subcarriers, wavelengths,"
    " frequency|spectrum slots|slices, frequency slot units, slot|channel|spectral|spectrum width,"
    f" n|nb|no|nr|num|number|numberof|noof|numof {_COLORS}|wavelengths|lambdas|channels|slot,"
    f" {_COLOR} count, breite, largeur, ranuras, ghz",
    Role.GBPS: "gbps, rate, bit|data|line|client rate, speed, throughput, debit, datenrate, tasa,"
    " taxa, mbps, tbps, gb s, gbit s",
    # These leave the unit open.
    Role.DEMAND: "demand, bandwidth, bw, traffic, volume, capacity, spectrum, load, amount,"
    " demand|traffic value|volume|demand, path bandwidth, bandbreite, bedarf, bande passante,"
    " ancho de banda, banda, demanda, demande, trafic, trafico, trafego",
    Role.COLORS: "colors, colours, color, colour, assignment, coloring, colouring, runs, solution,"
    f" wavelength, lambda, allocation, slot|spectrum|color assignment|allocation,"
    f" {_COLOR}|frequency|spectrum range|list|indices|indexes|ids",
    Role.OFFSET: f"offset, first color, first slot, first, {_FIRST} {_PLACE}, {_PLACE} {_FIRST},"
    " slot, slot|fs index|offset, f|freq|frequency min|low|start, min freq|frequency",
    Role.LAST: f"last color, last slot, last, {_LAST} {_PLACE}, {_PLACE} {_LAST},"
    " f|freq|frequency max|high|end|stop, max freq|frequency",
    Role.CENTER: "center, centre, center|centre|central|nominalcentral freq|frequency, frequency,"
    " freq, fc",
    Role.N: "n, itu n, flexi n",
    Role.M: "m, itu m, flexi m",
    Role.W: "total colors, total slots, slots|slices|colors per link|fiber|fibre",
    Role.ROUTE: "route, path, routing, node sequence|list|path, path|route nodes, ruta, rota,"
    " chemin, pfad, weg, percorso, camino, caminho, trasa",
    Role.OPTIONAL: "optional, blockable, may be blocked",
    Role.PINNED: "pinned, pin, fixed, locked",
    Role.KM: "km, length, distance, dist, len, link|fiber|fibre|span|edge length|distance, lange,"
    " laenge, entfernung, longueur, distancia, longitud, comprimento, lunghezza, dlugosc",
}
# Words that add nothing to the one beside them, as in "source node" and "slots required".
OWNERS = "lightpath, path, request, buffer, route, demand, service, connection, circuit, lp"
ASKED = "required, requested, needed, req, demanded, occupied, held, assigned, allocated, used"
FILLERS = "node, nodes, vertex, city, site, roadm, number, of, per, id, name, i, j, p"
# A size under one of these is the assignment if its cells are runs.
GIVEN = "occupied, held, assigned, allocated, used, spectrum"

# Columns that nobody expects to be read.
REMARKS = (
    "comment, comments, note, notes, remark, remarks, description, index, idx, no, nr, row, hint,"
    " hops, hop count, num|numberof hops"
)
# Columns that would change the answer, each with the values at which it does not.
UNSUPPORTED = {
    "alignment, count, quantity, qty, multiplicity": ("", "1"),
    "gaps, guard, guard band|slots, via, protection, bidirectional, bidir": ("", "0", "no", "none"),
    "reach, max|maximum length|distance|km|reach|hops|latency|delay, required, mandatory": ("",),
}
# A column with one of these words is no size, whatever its numbers.
NOT_SIZES = (
    "time, duration, arrival, departure, holding, date, year, cost, price, priority, class, power,"
    " reach, latency, delay, distance, dist, hops, osnr, snr, gsnr, id, seed, group, alignment,"
    " s, sec, seconds, ms, h, hours, db, dbm, eur, usd"
)
# Words that show a table, by its name or a heading, to be one of links or one of lightpaths.
OF_LINKS = "link, links, edge, edges, span, fiber, fibre, topology, topo, net, network, adjacency"
OF_LIGHTPATHS = "demand, demands, request, requests, traffic, lightpath, lightpaths, service"
# What may stand for the length of a link that has none, and what cannot change a link.
WEIGHTS = "weight, w, cost, metric"
OF_EQUIPMENT = "cost, loss, att, attenuation, type, pmd, cable, con, delay, latency, id"
NODE_NAMES = "name, label, city"
LONGITUDE, LATITUDE = "longitude, lon, lng, long", "latitude, lat"

# A sentence with one of these and a number may be meant as a statement.
RULES = "guard, guardband, reserved"

# What a line such as "guard = 1" may state.
STATEMENTS = {
    "W": f"n|num|number|numberof|total {_COLORS}|wavelengths, {_COLORS}|wavelengths, capacity,"
    f" {_COLORS}|wavelengths per link|fiber|fibre, spectrum, link|fiber capacity, total spectrum",
    "model": "model",
    "title": "title",
    "notes": "notes",
    "nodes": "nodes, node order|names",
    "directed": "directed",
    "optional": "optional",
    "guard": f"guard, guards, gb, guard|guardband band|bands|width|{_COLORS}|slot, schutzband,"
    " banda de guarda|guardia, bande de garde",
    "reserved": "reserved, unavailable, forbidden,"
    f" reserved|blocked|unavailable {_COLORS}|spectrum",
    "links": "link, links, edge, edges",
    "position": "position",
    "modulation": "modulation",
    "network": "network, topology",
    "unit": "unit, units",
    "slot width": f"{_COLOR} width|size|spacing|bandwidth, granularity, grid",
    "lowest frequency": "lowest|start|first|min|base frequency|freq, f min|start",
    "first color": f"first {_COLOR}",
    "gbps per color": f"gbps|gbs|rate|bitrate per {_COLOR}, {_COLOR} rate|capacity|bitrate",
}
HARMLESS_KEYS = (
    "sep, author, name, date, created, generated, version, source, seed, year, page, doi, url,"
    " course, student, exercise, homework, instance, file, comment, note, description, format,"
    " algorithm, solver, status, objective, runtime, total, sum,"
    " demands, requests, lightpaths, rows, n|num|numberof demands|requests|lightpaths|nodes|links"
)

YES = "yes, y, true, 1, x, on, ja, wahr, oui, vrai, si, sim"
NO = "no, n, false, 0, off, nein, falsch, non, faux, nao"
NOTHING = "none, null, nan, na, blocked, rejected, unassigned"

# Each unit in colors, GHz, Gb/s or km.
UNITS = {
    f"{_COLORS}, slot, slice, color": (Measure.COLORS, Fraction(1)),
    "hz": (Measure.GHZ, Fraction(1, 10**9)),
    "mhz": (Measure.GHZ, Fraction(1, 1000)),
    "ghz": (Measure.GHZ, Fraction(1)),
    "thz": (Measure.GHZ, Fraction(1000)),
    "bps, b|bit|bits s": (Measure.GBPS, Fraction(1, 10**9)),
    "kbps, kb|kbit s": (Measure.GBPS, Fraction(1, 10**6)),
    "mbps, mbit, mb|mbit|mbits s, mbit per sec": (Measure.GBPS, Fraction(1, 1000)),
    "gbps, g, ge, gbe, gb, gbit, gb|gbit|gbits s, gbit per sec": (Measure.GBPS, Fraction(1)),
    "tbps, t, tbit, tb|tbit|tbits s": (Measure.GBPS, Fraction(1000)),
    "km, kms, kilometers, kilometres": (Measure.KM, Fraction(1)),
    "m, meters, metres": (Measure.KM, Fraction(1, 1000)),
    "mi, miles": (Measure.KM, Fraction("1.609344")),
    "nm, erlang, erlangs, erl, gbd, gbaud": (Measure.OTHER, Fraction(1)),
}


def plain_words(text: str) -> list[str]:
    """For example ["min", "slots"] for "MinSlots", "min_slots" and "Min. slots:"."""
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text[:200]))
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-zD]|[GT]Hz)", " ", bare)
    return re.findall(r"[^\W_]+", spaced.lower().replace("ł", "l"))


@lru_cache(maxsize=4096)
def squashed(text: str) -> str:
    return "".join(plain_words(text))


@cache
def spellings(phrases: str) -> dict[str, None]:
    """Each phrase in its order, as `squashed` gives it."""
    choices = ([word.split("|") for word in phrase.split()] for phrase in phrases.split(","))
    return {"".join(words): None for options in choices for words in product(*options)}


def is_among(text: str, phrases: str) -> bool:
    return squashed(text) in spellings(phrases)


def mentions(text: str, words: str) -> bool:
    return any(word in spellings(words) for word in plain_words(text))


def is_nothing(text: str) -> bool:
    """Whether a cell says that it has no value, as "", "-", "[]" and "n/a" do."""
    if not text or text.isdigit():
        return not text
    return not text.strip("-–—[](){} ") or (len(text) < 12 and is_among(text, NOTHING))
