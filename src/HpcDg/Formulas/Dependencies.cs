namespace HpcDg.Formulas;

/// <summary>Sorts the nodes of some formulas by what they depend on, and so by how often they have to be computed.</summary>
internal sealed class Dependencies
{
    const int None = 0, Time = 1, Place = 2, State = 4;

    /// <summary>About as many cheap operations as a load from main memory costs.</summary>
    const int CheapSteps = 3;

    readonly Expr[] outputs;
    readonly List<Expr> nodes;
    readonly Dictionary<Expr, int> dependence = [];

    public Dependencies(Expr[] outputs, IReadOnlyList<string> place, IReadOnlyList<string> state)
    {
        (this.outputs, nodes) = (outputs, Expr.InOrder(outputs));
        Dictionary<string, int> variables = new() { [PointFunction.Time] = Time };
        foreach (string name in place) variables.Add(name, Place);
        foreach (string name in state) variables.Add(name, State);
        foreach (Expr node in nodes)
        {
            int on = None;
            if (node.Name is { } name && !variables.TryGetValue(name, out on))
                throw new ArgumentException($"'{name}' is neither time, place nor state.", nameof(outputs));
            foreach (Expr operand in node.Operands) on |= dependence[operand];
            dependence[node] = on;
            DependsOnTime |= on == Time;
        }
    }

    public bool DependsOnTime { get; }

    /// <summary>The nodes that are the same at every point, each after its operands.</summary>
    public Expr[] Uniform() => [.. nodes.Where(node => dependence[node] is None or Time)];

    /// <summary>The largest parts that depend on place alone, less those cheaper to compute from the others than to load.</summary>
    public Expr[] WorthTabulating()
    {
        IEnumerable<Expr> largest = nodes.Where(node => dependence[node] != Place).SelectMany(node => node.Operands).Concat(outputs)
            .Where(node => dependence[node] == Place).Distinct();
        // A hundred rates k f(x) need one column f(x), and x y needs none beside x and y.
        Expr[] columns = [.. largest.GroupBy(Core).Select(alike => alike.Count() > 1 ? alike.Key : alike.First()).Distinct()];
        HashSet<Expr> known = [.. columns];
        return [.. columns.Where(column => !IsCheap(column) || !Varying(column).All(known.Contains))];
    }

    /// <summary>What remains of a part without its last few scalings and shifts.</summary>
    static Expr Core(Expr part)
    {
        for (int step = 0; step < CheapSteps && IsCheap(part) && Varying(part) is [var only]; step++) part = only;
        return part;
    }

    static Expr[] Varying(Expr node) => [.. node.Operands.Where(operand => operand.Constant is null).Distinct()];

    static bool IsCheap(Expr node) => node.Operation is Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Negate;
}
