import threading

from benchmarks.servers import until
from carseqweb.execution.scheduler import CoreScheduler


def test_background_work_goes_after_those_who_came_later():
    scheduler, served = CoreScheduler(1), []

    def work(name, background):
        while name not in served:
            with scheduler.acquire(1, background) as granted:
                if granted:
                    served.append(name)

    threads = [
        threading.Thread(target=work, args=[n, n == "experiment"])
        for n in ("experiment", "first", "second")
    ]
    with scheduler.acquire(1, False):
        for count, thread in enumerate(threads, 1):
            thread.start()
            until(lambda count=count: len(scheduler._waiting) == count)
    for thread in threads:
        thread.join()
    assert served == ["first", "second", "experiment"]


def test_a_slice_needs_all_of_its_cores():
    scheduler = CoreScheduler(3)
    with scheduler.acquire(2, False):
        with scheduler.acquire(2, True) as granted:
            assert not granted
        with scheduler.acquire(1, True) as granted:
            assert granted
    with scheduler.acquire(3, True) as granted:
        assert granted
