"""What must not happen in a diagram, read from its SVG, and random plants to look for it in."""

import random
from itertools import combinations, pairwise
from xml.etree import ElementTree

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

import flowsheet
import units

SVG = "{http://www.w3.org/2000/svg}"
TYPES = [
    cls
    for cls in (getattr(units, name) for name in units.__all__)
    if isinstance(cls, type) and issubclass(cls, units.Unit) and cls.outlets
]
_WIDTHS = {}


def points(element):
    return [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]


def around(corners):
    xs, ys = zip(*corners, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def meet(a, b, gap=0.0):
    return a[0] < b[2] + gap and b[0] < a[2] + gap and a[1] < b[3] + gap and b[1] < a[3] + gap


def text_box(element):
    """By the glyphs of DejaVu Sans, the widest font it may be shown in, not by our estimate."""
    x, y, size = (float(element.get(key)) for key in ("x", "y", "font-size"))
    key = element.text, element.get("font-weight", "normal")
    if key not in _WIDTHS:
        font = FontProperties(family="DejaVu Sans", weight=key[1], size=100)
        narrow = "".join(c for c in element.text if ord(c) < 0x2E80)
        measured = text_to_path.get_text_width_height_descent(narrow, font, False)[0]
        _WIDTHS[key] = measured / 100 + len(element.text) - len(narrow)  # CJK is one em wide
    width = size * _WIDTHS[key]
    left = x - width * {"start": 0, "middle": 0.5, "end": 1}[element.get("text-anchor")]
    return left, y - 0.8 * size, left + width, y + 0.22 * size


class Sheet:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.symbols, self.lines, self.words = {}, {}, {}
        for group in self.root.iter(SVG + "g"):
            shapes = [points(e) for e in group if e.get("points") and not e.get("class")]
            name = group.get("data-unit") or group.get("data-stream") or group.get("data-inlet")
            self.words[name] = [text.text for text in group.iter(SVG + "text")]
            if group.get("data-unit"):
                self.symbols[name] = around([point for shape in shapes for point in shape])
            elif name:
                self.lines[name] = [*shapes[0][:-1], shapes[1][0]]  # to the arrow's tip

    def touches(self, point, unit):
        return meet((*point, *point), self.symbols[unit], 0.5)

    def faults(self):
        texts = [(text.text, text_box(text)) for text in self.root.iter(SVG + "text")]
        boxes = [*self.symbols.items(), *texts]
        found = [f"{a} overlaps {b}" for (a, p), (b, q) in combinations(boxes, 2) if meet(p, q)]
        stretches = []
        for name, line in self.lines.items():
            for index, (a, b) in enumerate(pairwise(line)):
                box = around([a, b])
                stretches.append((name, box))
                if a[0] != b[0] and a[1] != b[1]:
                    found.append(f"{name} slants")
                found += [f"{name} crosses '{words}'" for words, t in texts if meet(box, t, 1)]
                ends = [a] * (index == 0) + [b] * (index == len(line) - 2)
                for unit, symbol in self.symbols.items():
                    centre = (symbol[0] + symbol[2]) / 2, (symbol[1] + symbol[3]) / 2
                    axis = int(a[0] == b[0])
                    stops_short = not box[axis] < centre[axis] < box[axis + 2]
                    attached = stops_short and any(self.touches(end, unit) for end in ends)
                    if meet(box, symbol, 2) and not attached:
                        found.append(f"{name} crosses {unit}")
        for (a, p), (b, q) in combinations(stretches, 2):
            if a != b and meet(p, q, 3) and not (_cross(p, q) or _cross(q, p)):
                found.append(f"{a} runs along or touches {b}")
        _, _, width, height = map(float, self.root.get("viewBox").split())
        for name, (left, top, right, bottom) in (*boxes, *stretches):
            if left < 0 or top < 0 or right > width or bottom > height:
                found.append(f"{name} is off the sheet")
        return found


def _cross(level, upright):
    return level[0] < upright[0] == upright[2] < level[2] and (
        upright[1] < level[1] == level[3] < upright[3]
    )


def random_wiring(seed, count):
    """Any types, linked wherever the kinds allow, mostly to a near neighbour. It need not solve."""
    draw = random.Random(seed)
    plant = flowsheet.Flowsheet(f"Random {seed}")
    made = [draw.choice(TYPES)(f"u{i}" + "_long" * draw.choice([0, 0, 1, 6])) for i in range(count)]
    plant.add(*made)
    for index, unit in enumerate(made):
        for outlet in unit.outlets:
            for _ in range(draw.choice([0, 6, 20])):
                other = made[(index + round(draw.gauss(1, 5))) % count]
                if other.inlets:
                    try:
                        inlet = draw.choice(list(other.inlets))
                        plant.connect(f"{unit.name}.{outlet}", f"{other.name}.{inlet}")
                        break
                    except flowsheet.InputError:
                        continue
    return plant


def random_solvable(seed, count):
    """Sludge and air through heaters, bypasses and recycles, so that every line has a label."""
    draw = random.Random(seed)
    plant = flowsheet.Flowsheet(f"Random {seed}")
    cake = units.SludgeFeed("cake", flow="2 t/h", dryness="25 %")
    air = units.AirFeed("air", flow="20 t/h", temperature="80 °C")
    dryer = units.ConvectiveDryer("dryer", outlet_dryness="30 %", outlet_temperature="40 °C")
    plant.add(cake, air, dryer)
    ends = [cake.out, air.out]
    for half, ports in enumerate([(dryer.feed, dryer.gas), ()]):
        while len(plant.units) + 3 <= count * (half + 1) // 2:
            line, n = draw.randrange(2), len(plant.units)
            heater = units.Heater(f"heater{n}", duty="2 kW")
            mixer, splitter = units.Mixer(f"mix{n}"), units.Splitter(f"split{n}", fraction=0.2)
            first, second = draw.sample([mixer, splitter], 2)
            onward = {mixer.name: mixer.out, splitter.name: splitter.rest}
            plant.connect(ends[line], first.inlet)
            if draw.random() < 0.5:
                plant.connect(onward[first.name], heater.inlet)
                plant.connect(heater.out, second.inlet)
                plant.connect(splitter.branch, mixer.inlet)
            else:
                plant.connect(onward[first.name], second.inlet)
                plant.connect(splitter.branch, heater.inlet)
                plant.connect(heater.out, mixer.inlet)
            ends[line] = onward[second.name]
        for end, port in zip(ends, ports, strict=False):
            plant.connect(end, port)
        ends = [dryer.product, dryer.exhaust]
    return plant
