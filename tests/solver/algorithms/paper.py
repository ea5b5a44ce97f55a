"""The paper's constructive algorithms, line by line, with a full τ1 matrix."""

import numpy as np

from solver.kernels.rng import new_rng, peek

GOLDEN_GAMMA = 0x9E3779B97F4A7C15
PAPER = {"alpha1": 2, "beta": 6, "rho1": 0.99, "tau1_min": 0.01, "tau1_max": 4}
PAPER |= {"alpha2": 6, "rho2": 0.99, "tau2_min": 1, "ants": 30}


class PaperColony:
    def __init__(self, instance, algorithm, objective="windows", seed=0, **parameters):
        vars(self).update(PAPER | parameters)
        self.instance, self.objective = instance, objective
        self.uses_tau1, self.uses_tau2 = "t1" in algorithm, "t2" in algorithm
        self.class_of = np.repeat(np.arange(len(instance.classes)), instance.demand).tolist()
        self.tau1 = np.full((instance.car_count,) * 2, float(self.tau1_max))
        self.tau2 = np.full(len(instance.classes), float(self.tau2_min))
        self.rng = new_rng(seed, 0)

    def needs(self, car, option):
        return self.instance.classes[self.class_of[car]].needs[option]

    def violations(self, cars, only_full_windows=False):
        """Of the windows that end at the last car."""
        total = 0
        for o, option in enumerate(self.instance.options):
            if len(cars) >= option.window or not only_full_windows:
                over = sum(self.needs(car, o) for car in cars[-option.window :]) - option.capacity
                total += max(over, 0) if self.objective == "excess" else over > 0
        return total

    def eta(self, car, left):
        return sum(
            option.window * sum(self.needs(c, o) for c in left) / (option.capacity * len(left))
            for o, option in enumerate(self.instance.options)
            if self.needs(car, o)
        )

    def probabilities(self, cars):
        """By candidate car, and the violations that each class's first car would add."""
        left = sorted(set(range(len(self.class_of))) - set(cars))
        firsts = sorted({self.class_of[car]: car for car in reversed(left)}.values())
        added = {car: self.violations([*cars, car]) for car in firsts}
        weights = {}
        for car in firsts:
            if added[car] == min(added.values()):
                if self.uses_tau2:
                    weights[car] = self.tau2[self.class_of[car]] ** self.alpha2
                else:
                    weights[car] = self.eta(car, left) ** self.beta
                if self.uses_tau1 and cars:
                    weights[car] *= self.tau1[cars[-1], car] ** self.alpha1
        if not any(weights.values()):
            weights = dict.fromkeys(weights, 1)
        return {car: weight / sum(weights.values()) for car, weight in weights.items()}, added

    def step(self, cars):
        probabilities, added = self.probabilities(cars)
        draw = peek(self.rng)
        self.rng.state = (int(self.rng.state) + GOLDEN_GAMMA) % 2**64
        passed = np.searchsorted(np.cumsum(list(probabilities.values())), draw, side="right")
        if self.uses_tau2 and min(added.values()) > 0:
            for car, violations in added.items():
                self.tau2[self.class_of[car]] += violations
        cars.append(list(probabilities)[passed])

    def ant(self):
        cars, cost = [], 0
        for _ in self.class_of:
            self.step(cars)
            cost += self.violations(cars, only_full_windows=True)
        self.tau2 = np.maximum(self.tau2 * self.rho2, self.tau2_min)
        return cost, cars

    def cycle(self):
        """The cycle's best cost and the first order that has it."""
        ants = [self.ant() for _ in range(self.ants)]
        best, leader = min(ants, key=lambda ant: ant[0])
        self.tau1 *= self.rho1
        for cost, cars in ants:
            if cost == best:
                self.tau1[cars[:-1], cars[1:]] += 1 / cost
        self.tau1 = self.tau1.clip(self.tau1_min, self.tau1_max)
        return best, [self.class_of[car] for car in leader]
