using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Implicit;

/// <summary>A stage's matrix in the modes of DG, with a dense block for each pair of elements that the Jacobian joins.</summary>
internal sealed unsafe class ModalMatrix(DgSolution solution, ModalBasis basis, Jacobian jacobian, SolverSettings settings) : StageMatrix(settings)
{
    readonly DgSpace space = solution.Space;
    readonly int[] variables = jacobian.Variables;
    long blocks;

    public Jacobian Jacobian => jacobian;

    protected override long Version => jacobian.Version;

    protected override bool HasGrown()
    {
        (long before, blocks) = (blocks, jacobian.Blocks);
        return space.Ranks.Max(blocks - before) > 0;
    }

    protected override BlockMatrix Create() => new(space.Ranks, basis.Rows(variables.Length, jacobian.ColumnsOf));

    protected override void Fill(BlockMatrix matrix, double scale, bool withMass)
    {
        jacobian.AddTo(matrix, scale);
        foreach (Batch batch in withMass ? space.Batches : []) AddMass(matrix, batch);
    }

    void AddMass(BlockMatrix matrix, Batch batch)
    {
        Lanes* nodal = solution.Work.Values;
        for (int mode = 0, modes = batch.Operator.Nodes, count = variables.Length; mode < modes; mode++)
        {
            for (int node = 0; node < modes; node++) nodal[node] = All(basis.Mode(batch, mode)[node]);
            Lanes* mass = basis.Test(batch, nodal, 1);
            for (int lane = 0; lane < batch.Count; lane++)
            {
                int element = space.Layout.Element(batch, lane);
                Block block = matrix.Block(element, space.Mesh.Number(element));
                for (int row = 0; row < modes; row++)
                {
                    for (int member = 0; member < count; member++) block[row * count + member, mode * count + member] += Lane(mass + row, lane);
                }
            }
        }
    }
}
