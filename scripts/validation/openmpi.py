"""Every test that starts ranks, under Open MPI. Arguments name classes of tests to run in place of all."""
import os
import re
import subprocess
import sys

from _harness import ROOT, require

os.environ["HPCDG_MPI"] = "openmpi"
require(*" ".join(re.findall(r"^require (.*)", (ROOT / "scripts/test").read_text(), re.MULTILINE)).split())

classes = sys.argv[1:] or [file.stem for file in ROOT.glob("tests/**/*Tests.cs") if re.search(r"\b(Mpiexec|Hpcdg)\.", file.read_text())]
chosen = "|".join(f"FullyQualifiedName~.{name}." for name in classes)
command = ["dotnet", "test", "tests/HpcDg.Tests", "--configuration", "Release", "--disable-build-servers", "-p:RunAnalyzers=false", "--filter", chosen]
sys.exit(subprocess.run([*command, "--", "RunConfiguration.TreatNoTestsAsError=true"], cwd=ROOT, check=False).returncode)
