namespace HpcDg.Tests.Cli;

/// <summary>Runs scripts/install with a stand-in for dotnet. scripts/validate install makes the real builds.</summary>
public sealed class InstallTests : ScriptTest
{
    const string Install = "../the*/scripts/install 'my $oft ware'", Installed = "'my $oft ware/bin/hpcdg' --version";

    const string Dotnet = """
        [[ " $* " != *" ${REFUSE-nothing} "* ]] || { echo chatter; exit 1; }
        while [[ $1 != --output ]]; do shift; done
        mkdir -p "$2"
        printf '#!/bin/bash\n[[ $1 != doctor ]] || { echo "Cannot find METIS." >&2; exit 2; }\n%s\n' "${PROGRAM-echo first}" > "$2/hpcdg"
        chmod +x "$2/hpcdg"
        """;

    public InstallTests()
    {
        StandIn("dotnet", Dotnet);
        foreach (string file in new[] { "README.md", "LICENSE", "cases/a.toml", "docs/a.md", "jobs/a.sbatch", "meshes/a.msh" })
            Home.Write($"the project/{file}", file);
    }

    [Fact]
    public void An_installation_needs_no_checkout_may_be_moved_and_names_what_it_lacks()
    {
        Assert.EndsWith("Cannot find METIS.\n", Shell(Install).Expect(0).Errors);
        Assert.Equal("first\njobs/a.sbatch", Shell("rm -r ../the*; mv my* moved; moved/bin/hpcdg; cat moved/share/hpcdg/jobs/*").Expect(0).Output);
    }

    [Theory]
    [InlineData("REFUSE=publish", "chatter\nCould not build hpcdg.")]
    [InlineData("PROGRAM=false", "does not start")]
    public void A_failure_leaves_the_earlier_installation_as_it_was(string fault, string message)
    {
        string before = Shell($"{Install} > /dev/null; find . | sort").Expect(0).Output;
        Assert.Contains(message, Shell($"{fault} {Install}").Expect(3).Errors);
        Assert.Equal($"{before}first\n", Shell($"find . | sort; {Installed}").Output);
    }

    [Fact]
    public void An_update_keeps_the_last_build_for_jobs_that_are_running() => Assert.Equal(
        "3\n2\n3\n",
        Shell($"""
            for n in 1 2 3; do PROGRAM="echo $n" {Install} > /dev/null; done
            {Installed}
            for build in my*/lib/hpcdg/build-*; do "$build/program/hpcdg"; done | sort
            """).Output);

    [Fact]
    public void Without_a_runtime_pack_it_installs_and_says_what_it_needs() =>
        Assert.Contains("needs .NET 10", Shell($"REFUSE=--self-contained {Install} && {Installed}").Expect(0).Errors);

    [Fact]
    public void Another_program_of_that_name_is_not_replaced()
    {
        string other = Home.Write("my work/my $oft ware/bin/hpcdg", "another");
        Assert.Contains("not put there by this script", Shell(Install).Expect(2).Errors);
        Assert.Equal("another", File.ReadAllText(other));
    }
}
