namespace HpcDg.Formulas;

/// <summary>The values that are the same at every point: numbers, and parts of time alone, which are too seldom due to compile.</summary>
internal sealed class Uniforms
{
    const int MostOperands = 3;

    readonly List<Step> steps = [];

    /// <param name="nodes">Each after its operands.</param>
    public Uniforms(Expr[] nodes)
    {
        (Nodes, Values) = (nodes, new double[nodes.Length]);
        Dictionary<Expr, int> indices = [];
        for (int i = 0; i < nodes.Length; i++)
        {
            Expr node = nodes[i];
            indices[node] = i;
            if (node.Constant is { } value) Values[i] = value;
            else steps.Add(new Step(node, [.. node.Operands.Select(operand => indices[operand])], i));
        }
        SetTime(0);
    }

    public Expr[] Nodes { get; }

    public double[] Values { get; }

    public void SetTime(double t)
    {
        Span<double> operands = stackalloc double[MostOperands];
        foreach (Step step in steps)
        {
            for (int i = 0; i < step.Operands.Length; i++) operands[i] = Values[step.Operands[i]];
            Values[step.Result] = step.Node.Name is null ? step.Node.Compute(operands[..step.Operands.Length]) : t;
        }
    }

    sealed record Step(Expr Node, int[] Operands, int Result);
}
