import pytest

from carseqweb.execution.pacing import Pacer, RunControls


def cycles_in(pacer, start, seconds, tick=0.005):
    done = 0
    for step in range(round(seconds / tick)):
        now = start + step * tick
        if allowed := pacer.cycles_allowed(now):
            pacer.count_cycles(allowed, now)
            done += allowed
    return done


@pytest.mark.parametrize("pace", [0.5, 3, 20, 1000, 50_000])
def test_the_pace_is_kept(pace):
    assert cycles_in(Pacer(RunControls(pace)), 1e6, 10) == pytest.approx(
        10 * pace, rel=0.001, abs=1
    )


def test_a_long_wait_is_not_made_up_for():
    pacer = Pacer(RunControls(10))
    cycles_in(pacer, 0, 1)
    assert pacer.cycles_allowed(600) == 1


def test_a_faster_pace_does_not_wait_out_the_slower_one():
    pacer = Pacer(RunControls(0.01))
    assert cycles_in(pacer, 0, 1) == 1
    pacer.apply_controls(RunControls(10))
    assert cycles_in(pacer, 1, 1) == 10
    pacer.apply_controls(RunControls())
    assert pacer.cycles_allowed(2) is None


def test_a_paused_start_does_one_cycle_and_each_step_one_more():
    pacer = Pacer(RunControls(pause=True))
    assert cycles_in(pacer, 0, 1) == 1
    pacer.apply_controls(RunControls(pause=True, steps=3))
    assert cycles_in(pacer, 1, 1) == 3


def test_ant_by_ant_the_first_ants_stay_longest_and_can_be_skipped():
    pacer, shown_at = Pacer(RunControls(4, ant_by_ant=True)), []
    for tick in range(1000):
        if pacer.cycles_allowed(tick / 200):
            shown_at.append(tick / 200)
            pacer.count_ant(len(shown_at), tick / 200)
    assert shown_at == pytest.approx([0, 2, 3.33, 4.33], abs=0.02)
    pacer.apply_controls(RunControls(4))
    assert cycles_in(pacer, 5, 1) == 4
