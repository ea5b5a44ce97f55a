import threading

from benchmarks.servers import until
from carseqweb.execution.turns import Turns


def test_background_work_goes_after_those_who_came_later():
    turns, order = Turns(1), []

    def work(name, background):
        while name not in order:
            with turns.take(1, background) as granted:
                if granted:
                    order.append(name)

    threads = [
        threading.Thread(target=work, args=[n, n == "experiment"])
        for n in ("experiment", "first", "second")
    ]
    with turns.take(1, False):
        for count, thread in enumerate(threads, 1):
            thread.start()
            until(lambda count=count: len(turns._waiting) == count)
    for thread in threads:
        thread.join()
    assert order == ["first", "second", "experiment"]


def test_a_turn_needs_all_of_its_cores():
    turns = Turns(3)
    with turns.take(2, False):
        with turns.take(2, True) as granted:
            assert not granted
        with turns.take(1, True) as granted:
            assert granted
    with turns.take(3, True) as granted:
        assert granted
