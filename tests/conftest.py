import os

from hypothesis import HealthCheck, Phase, settings

_common = {"deadline": None, "suppress_health_check": list(HealthCheck)}
# The quick profile does not shrink a failure, which can take a minute: the thorough one does.
settings.register_profile(
    "quick",
    max_examples=20,
    derandomize=True,
    database=None,
    phases=[Phase.explicit, Phase.generate],
    **_common,
)
settings.register_profile("thorough", max_examples=1000, **_common)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
