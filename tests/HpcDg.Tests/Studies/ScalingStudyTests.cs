using HpcDg.Cli.Studies.Scaling;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Output;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Studies;

public sealed class ScalingStudyTests() : StudyTest("scaling")
{
    static readonly SourceLine Nowhere = new("test");

    [Fact]
    public void A_study_starts_its_ranks_and_its_points_can_be_collected_for_another_network()
    {
        const string Options = "--set mesh.grid.cells=[8,4] --set space.order=1 --set time.scheme=ssprk3 --ranks 1,2 --steps 4 ";
        Hpcdg.Run(1, Arguments(Options + "--project 0")).Expect(0);
        Assert.Equal([64, 64, 64, 132], Numbers("elements"));
        Assert.Equal([4, 4, 4, 4], Numbers("steps"));
        Assert.Equal([0, 3, 0, 3], Numbers("messages"));
        double[] seconds = Numbers("step_s");
        Assert.Equal([1, seconds[0] / seconds[1] / 2, 1, 132.0 / 64 * seconds[2] / seconds[3] / 2], Numbers("efficiency"), (a, b) => Math.Abs(a - b) < 1e-12);

        // Three stages, each with a message of a second to the one neighbour, dwarf all else.
        Study(Options + "--collect --project 8 --latency 1e6 --reduction 1e-6 --bandwidth 1e6");
        Assert.Equal(Enumerable.Repeat("model", 6), Column("status")[4..]);
        Assert.Equal([2, 4, 8, 2, 4, 8], Numbers("ranks")[4..]);
        Assert.InRange(Numbers("step_s")[4], 3, 3.001 + 2 * seconds[1]);
        Assert.Contains("latency     1E+06 us, given", File.ReadAllText(Folder.File("out/model.txt")));
        Assert.Equal(2, Directory.GetFiles(Folder.File("out"), "*.png").Length);
    }

    [Fact]
    public void Points_that_failed_or_are_missing_are_named_and_the_rest_reported()
    {
        const string Options = "--kind strong --ranks 1,2,3 --steps 3 --project 0 ";
        Assert.Contains("no point", Assert.Throws<InputException>(() => Study(Options + "--collect")).Message);
        Study(Options + "--measure");
        File.WriteAllText(Folder.File("out/points/strong-3.json"), "{ \"study\": ");
        string message = Assert.Throws<RunFailedException>(() => Study(Options + "--collect")).Message;
        Assert.Matches("strong on 2 ranks, missing: .* is not there.\n  strong on 3 ranks, missing: .* is damaged", message);
        Assert.Equal(["measured", "missing", "missing"], Column("status"));

        const string Draining = Options + "--set transport.species.c.source=log(0.04-t) --set time.dt=0.01 ";
        Assert.Contains("another case", Assert.Throws<InputException>(() => Study(Draining + "--measure")).Message);
        Assert.Throws<RunFailedException>(() => Study(Draining + "--measure --overwrite"));
        Assert.Contains("strong on 1 rank, failed: Run failed", Assert.Throws<RunFailedException>(() => Study(Draining + "--collect --overwrite")).Message);
    }

    [Fact]
    public void A_fixed_step_follows_a_growing_mesh_as_far_as_diffusion_asks()
    {
        var plan = new ScalingPlan([Kind.Weak], [1, 4], Steps: 1);
        double StepOnFour(params string[] changes) =>
            new Baseline(new(Arguments("")[2], changes, new SingleRank()), plan).CaseOf(new(Kind.Weak, 4)).Time.Step.Value;

        Assert.Equal(0.0005, StepOnFour("time.dt=0.001"));
        Assert.InRange(StepOnFour("time.dt=0.001", "time.scheme=ssprk3", "constants.kappa=1"), 0.00025, 0.00026);
    }

    [Theory]
    [InlineData(100, 1, 2, "mesh.grid.cells=[200,1]")]
    [InlineData(10, 20, 2, "mesh.grid.cells=[14,29]")]
    [InlineData(10, 20, 16, "mesh.grid.cells=[40,80]")]
    [InlineData(0, 0, 16, "mesh.refine=3")]
    public void A_grid_grows_and_a_file_is_refined(int across, int up, double factor, string change)
    {
        MeshSource mesh = across > 0 ? Squares(across, up) : new(Nowhere) { File = "bay.msh", Refine = 1 };
        Assert.Equal([change], MeshGrowth.By(factor, mesh).Changes);
    }

    [Fact]
    public void The_model_adds_up_work_messages_and_collectives()
    {
        // Sixteen squares on sixteen ranks: the inner ones have four faces and eight neighbours.
        PartitionSurvey survey = PartitionSurvey.Of(Mesh.Load(Squares(4, 4)), 16, byCorners: true);
        Assert.Equal([(1, 2, 3), (1, 3, 5), (1, 4, 8)], survey.Parts.Distinct().Order());

        // In ten steps of 5 s of work, each of two ranks has sent 30 messages of 40 bytes a face, and made 10 reductions.
        var load = new RankLoad(Elements: 100, SharedFaces: 10, [], [], new(Seconds: 60, HaloWait: 7, CollectiveWait: 3, 30, 12000, 10, 0, [1]));
        var timed = new Timed(Steps: 10, Setup: 0, Iterations: 0, [load, load], new(1, false), new(Latency: 0.5, Bandwidth: 100, Reduction: 0.25));
        StepCost cost = new ScalingModel([timed], new(16, null, null, null)).Project(16, elements: 16 * 64, survey);
        Assert.Equal(64 * 0.05 + 3 * (8 * 0.5 + 4 * 8 * 40 / 100.0) + 4 * 0.25, cost.Seconds, tolerance: 1e-12);
        Assert.Equal(0, cost.Imbalance, tolerance: 1e-12);
    }

    [Theory]
    [InlineData("--kind wek", "Did you mean 'weak'?")]
    [InlineData("--ranks 0", "from 1 to 1024")]
    [InlineData("--collect", "need --ranks")]
    [InlineData("--ranks 1 --measure --collect", "not both")]
    [InlineData("--ranks 2,4 --measure", "not among")]
    [InlineData("--latency -1", "a number")]
    [InlineData("--project 0 --bandwidth 10", "no effect")]
    [InlineData("--steps 100000", "Raise time.end")]
    [InlineData("--set time.steady=true --set constants.kappa=1 --steps 5", "Drop --steps")]
    public void Bad_input_is_refused_before_anything_is_written(string options, string cause)
    {
        Assert.Contains(cause, Assert.Throws<InputException>(() => Study(options)).Message);
        Assert.False(Directory.Exists(Folder.File("out")));
    }

    static MeshSource Squares(int across, int up) => new(Nowhere) { Grid = new(new(0, across, across, false), new(0, up, up, false), Shape.Quad) };
}
