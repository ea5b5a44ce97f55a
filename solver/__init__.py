"""Car sequencing. The names below are the public interface; submodules are internal."""

from solver.errors import InstanceError, SettingError

__all__ = ["InstanceError", "SettingError"]
