using HpcDg.Output;
using HpcDg.Parallel;
using HpcDg.Ranks;

namespace HpcDg.Tests.Output;

public class FormatTests : FolderTest
{
    [Fact]
    public void VTK_finds_the_exact_polynomial_between_the_nodes_of_both_shapes_at_degrees_0_to_15()
    {
        (Fresh with { Solution = ranks => new(ranks, elements: 3 * 16, degrees: 16), End = 2 }).Go();
        Python("read_fields.py", Result("fields"), "16");
    }

    [Fact]
    public void H5py_finds_mesh_case_and_state_in_a_checkpoint()
    {
        Fresh.Go();
        Python("read_checkpoint.py", Checkpoint(12));
    }

    [Fact]
    public void Writing_and_loading_allocate_less_than_the_state_takes()
    {
        const int Elements = 3 * 16 * 600;
        var ranks = new SingleRank();
        KnownSolution solution = new(ranks, Elements, degrees: 16), loaded = new(ranks, Elements, degrees: 16);
        long nodes = Enumerable.Range(0, Elements).Sum(e => LagrangeCell.Count(solution.Mesh.Shape(e), solution.Degree(e)));
        solution.Step();

        long before = GC.GetAllocatedBytesForCurrentThread();
        using (RunFolder folder = Fresh.Open(solution, ranks))
        {
            folder.Begin();
            folder.WriteFields(0);
            folder.WriteFields(0.1);
            folder.WriteCheckpoint(KnownRun.Clock(1));
        }
        Latest.Open(loaded, ranks).Dispose();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, nodes * solution.Variables * sizeof(double));

        double[] written = new double[512], read = new double[512];
        for (int element = 0; element < Elements; element++)
        {
            solution.Export(element, written);
            loaded.Export(element, read);
            Assert.True(written.SequenceEqual(read));
        }
    }
}
