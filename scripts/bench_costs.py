"""The rows of bench.py's table of costs: every method, scenario and kind."""

from dataclasses import dataclass


@dataclass
class Case:
    name: str
    settings: str  # lines of TOML, set apart by semicolons
    guess: float  # of an iteration's cost in steps of Table 1, which only sets the number of runs
    iterations: int = 2000
    steps: int = 1  # in an iteration, unless the method counts its rounds


def method(name: str, guess: float, iterations: int = 2000, more: str = "", note: str = "") -> Case:
    return Case(f"`{name}`{note}", f"estimator.method = '{name}'; {more}", guess, iterations)


# So small a gain changes the power at every update, and leaves the number of links as it is.
CONTROL = "experiment = 'control'; control.warmup = 0; control.mu = 1e-6"
MAXIMIZE = "experiment = 'maximize'; links.model = 'collision'; maximize.gain = 1e-6; maximize.width = 0.01"
FADING, WALK = "radio.fading = 'rayleigh'", "mobility.model = 'walk'"

CASES = [
    method("spi", 1, note=" (Table 1)"),
    method("spi", 2, more="estimator.order = 4", note=", on to λ₄"),
    method("averaged", 3),
    method("counted", 2, note=", with one solve in 2,000 steps"),
    method("distributed", 200, 20, "estimator.max_rounds = 50", " (Table 2), a round"),
    method("epochs", 2, note=", a round"),
    method("yang", 50, 200, note=", a round"),
    method("kempe", 50, 200, note=", a round"),
    method("flooding", 1000, 40, "estimator.first_flood = 20", ", a round, with one flood in 40"),
    method("external", 200, 100, "estimator.command = [{python}, {starter}]", ", with the Python starter"),
    Case("One-way failures", "links.one_way = true", 1.3),
    Case("Packets on 15 channels", "links.model = 'packet'", 3),
    Case("Packets on 1,000 channels", "links.model = 'packet'; links.channels = 1000", 5),
    Case("Bursts", "links.burst = 20", 1.3),
    Case("Noise", "links.noise = 0.001", 3),
    Case("Quantization", "links.bits = 8", 2),
    Case("Rayleigh fading, which keeps up to 10 times the links", FADING, 7, 1000),
    Case("Shadowing of 6 dB, which gives up to 2.6 times the links", "radio.shadowing = 6", 2),
    Case("Random waypoint", "mobility.model = 'waypoint'", 4),
    Case("Random walk", WALK, 4),
    Case("Random walk under Rayleigh fading", f"{WALK}; {FADING}", 25, 500),
    Case("Nodes that fail after 10,000 steps", "network.uptime = 10000", 4),
    Case("A replay in which a fifth of the links is off", "network.trace = {trace}; network.step = 1", 3),
    Case("`control`", CONTROL, 2),
    Case("`control` under Rayleigh fading", f"{CONTROL}; {FADING}", 25, 500),
    Case("`control` under a random walk", f"{CONTROL}; {WALK}", 12, 1000),
    Case("`maximize`, a step of a probe", MAXIMIZE, 2500, 2, 2000),
]
