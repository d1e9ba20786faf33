using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Studies;

public class SolverStudyTests() : StudyTest("solvers")
{
    const string Small = "--set constants.kappa=0.1 --set space.order=1 --schemes ldg ";

    [Fact]
    public void The_whole_sweep_writes_every_part_and_calls_only_true_solutions_converged()
    {
        Study(Small + "--dt 2 --max-products 20");
        string[] statuses = Column("status");
        Assert.Equal(3 * (3 * 9 + 1), statuses.Length);
        Assert.Equal(Numbers("residual").Select(residual => residual <= 1e-10 ? "converged" : "failed"), statuses);
        Assert.Equal(["converged", "failed"], statuses.Distinct().Order());
        Assert.Equal(20, Numbers("products").Max());
        foreach (string part in (string[])["solvers", "restart", "drop", "history", "eigenvalues"])
            Assert.Equal(2, Directory.GetFiles(Folder.File("out"), $"{part}.*").Length);
    }

    [Fact]
    public void SciPy_reads_the_system_of_any_ranks_and_finds_the_Ritz_values_to_be_its_eigenvalues()
    {
        const string Options = Small + "--set mesh.grid.cells=[3,2] --dt 2 --regimes both ";
        Study(Options + "--parts eigenvalues,export --preconditioners none");
        ResidentRanks.Run(3, Arguments(Options + "--parts export --format petsc", "three")).Expect(0);
        Command.Run("/usr/bin/python3", Repository.File("tests/HpcDg.Tests/Studies/read_system.py"), Folder.File("out"),
            Folder.File("three")).Expect(0);
    }

    [Fact]
    public void A_singular_system_is_a_failed_cell_with_its_cause()
    {
        Study(Small + "--dt steady,1 --regimes diffusion --solvers cg --preconditioners block-ilu");
        Assert.Equal(["failed", "converged"], Column("status"));
        Assert.Contains("singular", File.ReadAllText(Folder.File("out/solvers.csv")));
    }

    [Theory]
    [InlineData("--solvers gmress", "Did you mean 'gmres'?")]
    [InlineData("--solvers qmr:3", "after a colon")]
    [InlineData("--solvers bicgstab:17", "from 1 to 16")]
    [InlineData("--preconditioners ilut:2", "from 0 to 1")]
    [InlineData("--regimes diffusion", "only advection")]
    [InlineData("--dt 0", "positive")]
    [InlineData("--solvers cg --format petsc", "no effect")]
    public void Bad_input_is_refused_before_anything_is_written(string options, string cause)
    {
        Assert.Contains(cause, Assert.Throws<InputException>(() => Study(options)).Message);
        Assert.False(Directory.Exists(Folder.File("out")));
    }
}
