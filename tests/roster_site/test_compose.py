"""docker-compose.yml, without an engine: validated by its own tool, and its commands run natively."""

import os
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack

import pytest
import yaml

from roster_site.addresses import free_port
from roster_site.bootstrap import CHECKOUT
from scheduling.benchmarks.processes import Background, database_url, wait_until
from scheduling.models.runs import Run
from scheduling.samples import imaging, sample_hospital
from scheduling.selectors.jobs import live_workers
from tests.support.site import PASSWORD, SITE_SETTINGS, command

SECRETS = {"WARDROTA_SECRET_KEY": "k" * 50, "POSTGRES_PASSWORD": "p", "REDIS_PASSWORD": "r"}


def compose_config(variables):
    if not shutil.which("docker-compose"):
        pytest.skip("docker-compose is not installed")
    return subprocess.run(
        ["docker-compose", "--env-file", ".env.example", "config"],
        cwd=CHECKOUT,
        env={"PATH": os.environ["PATH"], **variables},
        capture_output=True,
        text=True,
    )


@pytest.fixture(scope="module")
def services():
    result = compose_config(SECRETS)
    assert result.returncode == 0, result.stderr
    return yaml.safe_load(result.stdout)["services"]


def test_every_service_has_a_health_check_and_is_not_root(services):
    assert set(services) == {"web", "worker", "postgres", "redis"}
    for service in services.values():
        assert service["healthcheck"]["test"]
        assert service["user"] not in {"root", "0"}


@pytest.mark.parametrize("secret", SECRETS)
def test_no_secret_has_a_default(secret):
    result = compose_config({name: value for name, value in SECRETS.items() if name != secret})
    assert result.returncode != 0
    assert "set it in .env" in result.stderr


@pytest.mark.processes
def test_its_commands_take_a_head_nurse_from_login_to_excel(services, postgres, broker, page, tmp_path):
    """The journey on PostgreSQL and Redis, with two workers. Only the addresses differ from the file's."""
    port = str(free_port("127.0.0.1", 0))
    variables = SITE_SETTINGS | services["web"]["environment"]
    variables |= {
        "DATABASE_URL": database_url(),
        "REDIS_URL": broker.url,
        "WARDROTA_ADMIN_PASSWORD": PASSWORD,
    }
    variables["WARDROTA_URL"] = f"http://localhost:{port}"

    def arguments(line):
        return shlex.split(line.replace("0.0.0.0", "127.0.0.1").replace("8000", port))[1:]

    imaging.load(sample_hospital())
    with ExitStack() as stack:
        web, *workers = (
            stack.enter_context(
                Background(*arguments(services[name]["command"]), variables=variables, log=tmp_path / f"{n}")
            )
            for n, name in enumerate(["web", "worker", "worker"])
        )
        url = web.address()
        wait_until(lambda: live_workers().count() == 2 * len(workers), "the workers")
        subprocess.run([sys.executable, *arguments(services["web"]["healthcheck"]["test"])], check=True)
        assert command(*arguments(services["worker"]["healthcheck"]["test"]), **variables).returncode == 0

        page.goto(url)
        page.fill("[name=username]", "admin")
        page.fill("[name=password]", PASSWORD)
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Run", exact=True).click()
        page.locator("table#roster").wait_for(timeout=300_000)
        with page.expect_download() as download:
            page.get_by_role("link", name="Excel", exact=True).click()
        assert download.value.suggested_filename.endswith(".xlsx")
    assert Run.objects.get().hard == 0
    assert not live_workers().exists()
