using HpcDg.Cases;
using HpcDg.Ranks;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Output;

public class UgridTests : FolderTest
{
    /// <summary>Still water with dry land in the east. Where the bed is flat, cubic elements hold the dye exactly.</summary>
    const string Shore = """
        title = "Tromsø"
        mesh.projection = { lon = 19, lat = 69 }
        mesh.grid = { x = [18.9, 19.1], y = [68.9, 69.1], cells = [8, 3], shape = "triangle" }
        space.order = 3
        time = { start_date = 2024-02-28T23:59:30, end = 60 }
        output = { every = 30, highest = true }
        definitions = { a = "10 * (lon - 19)", b = "10 * (lat - 69)" }
        water.depth = "min(10, 5 - 40 * (a - 0.5))"
        transport.species.dye = { initial = "3 + a^3 - a * b^2", source = "a * b / 60" }
        """;

    const string Linear = """
        time.end = 0.02
        output = { every = 0.01, formats = ["ugrid"] }
        transport = { velocity = [0, 0], species.time = { initial = "1 + x + 2 * y + 3 * z", source = 1 } }
        """;

    [Fact]
    public void VTK_and_xarray_find_the_exact_solution_between_the_nodes_of_a_run_on_three_ranks_and_of_every_kind_of_mesh()
    {
        Support.Hpcdg.RunCase(3, Scratch.Write("shore.toml", Shore), Scratch.File("shore"), "output.units.dye=µg/L").Expect(0);

        const string Square = "mesh.grid={ x = [0, 1], y = [0, 1], cells = [3, 3], shape = 'triangle' }";
        using var mixed = new SkewedMesh(CellMix.Mixed, 3);
        Run("line", "mesh.grid={ x = [0, 1], cells = [3] }", "transport.velocity=[0]", "space.order=3");
        Run("mixed", mixed.Override, "space.order=if(x < 0.5, 2, 3)");
        Run("block", "mesh.grid={ x = [0, 1], y = [0, 1], z = [0, 1], cells = [2, 1, 2] }", "transport.velocity=[0, 0, 0]",
            "space={ method = 'sem', order = 2 }");
        Run("degrees", Square, "space.order=3", "adapt.tolerance=1e-3");
        Run("meshes", Square, "space.order=1", "adapt.mesh.levels=1");
        Python("read_ugrid.py", Scratch.Root);

        void Run(string name, params string[] keys) => Solver.Run(Scratch.Write("linear.toml", Linear), new RunRequest(Scratch.File(name), null, false), keys);
    }

    [Fact]
    public void A_file_that_cannot_be_continued_is_named_and_one_that_is_moved_away_begins_anew()
    {
        (Fresh with { End = 7, Killed = true }).Go();
        File.WriteAllBytes(Result("fields.nc"), File.ReadAllBytes(Result("fields.nc"))[..^100]);
        Assert.Matches("fields.nc: the restart cannot continue this file .*Move it away", Refusal(Latest));
        File.Delete(Result("fields.nc"));
        Latest.Go();
        using var file = new HpcDg.Output.Hdf5.Hdf5Reader(Result("fields.nc"));
        Assert.Equal([6, 8, 10, 12], file.Table<double>("time", firstRow: 0).Next(4).ToArray().Select(time => Math.Round(time / KnownRun.StepLength)));
    }
}
