"""Lists all-interval rows with another solver, and prints how many it found and the seconds that took.

Run as `python rules_peers.py SOLVER SECONDS`, by a Python that has the solver.
"""

import json
import sys
import time
from itertools import combinations

SIZE = 12


def by_cp_sat(limit_seconds: float) -> tuple[int, float]:
    from ortools.sat.python import cp_model

    class Counter(cp_model.CpSolverSolutionCallback):
        found = 0

        def on_solution_callback(self) -> None:
            self.found += 1

    started = time.perf_counter()
    model = cp_model.CpModel()
    pitches = [model.new_int_var(0, SIZE - 1, f"pitch {place}") for place in range(SIZE)]
    steps = [model.new_int_var(1, SIZE - 1, f"step {place}") for place in range(SIZE - 1)]
    for place, step in enumerate(steps):
        wraps = model.new_bool_var(f"wraps {place}")
        model.add(pitches[place + 1] - pitches[place] + SIZE * wraps == step)
    model.add_all_different(pitches)
    model.add_all_different(steps)
    model.add(pitches[0] == 0)
    model.add(pitches[-1] == SIZE // 2)
    solver, counter = cp_model.CpSolver(), Counter()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1  # it lists with one worker only
    solver.parameters.max_time_in_seconds = limit_seconds
    solver.solve(model, counter)
    return counter.found, time.perf_counter() - started


def by_python_constraint(limit_seconds: float) -> tuple[int, float]:
    from constraint import AllDifferentConstraint, Problem

    def steps_differ(a: int, b: int, c: int, d: int) -> bool:
        return (b - a) % SIZE != (d - c) % SIZE

    started = time.perf_counter()
    problem = Problem()
    problem.addVariable(0, [0])
    problem.addVariables(range(1, SIZE - 1), list(range(1, SIZE)))
    problem.addVariable(SIZE - 1, [SIZE // 2])
    problem.addConstraint(AllDifferentConstraint())
    # A constraint for each two steps, so that it can prune early.
    for first, second in combinations(range(SIZE - 1), 2):
        if second == first + 1:
            problem.addConstraint(lambda a, b, c: steps_differ(a, b, b, c), [first, second, second + 1])
        else:
            problem.addConstraint(steps_differ, [first, first + 1, second, second + 1])
    found = 0
    for _ in problem.getSolutionIter():
        found += 1
        if time.perf_counter() - started > limit_seconds:
            break
    return found, time.perf_counter() - started


if __name__ == "__main__":
    solver_by_name = {"CP-SAT": by_cp_sat, "python-constraint2": by_python_constraint}
    print(json.dumps(solver_by_name[sys.argv[1]](float(sys.argv[2]))))
