using System.Collections.Immutable;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace HpcDg.Formulas;

/// <summary>
/// An immutable formula: a graph whose nodes may be shared. Every walk goes through <see cref="InOrder"/>, which meets each distinct
/// node once and does not recurse, so neither sharing nor depth can make one blow up.
/// </summary>
internal sealed partial class Expr : IEquatable<Expr>
{
    // A 128-bit hash of the structure stands for it, as a commit's does for its tree: equality never has to descend.
    readonly UInt128 digest;

    Expr(double value)
    {
        // One zero and one NaN, so that equal numbers are equal nodes.
        value = double.IsNaN(value) ? double.NaN : value == 0 ? 0 : value;
        (Operation, Constant) = (Operation.Constant, value);
        digest = Digest(MemoryMarshal.AsBytes([value]));
    }

    Expr(string name)
    {
        (Operation, Name) = (Operation.Variable, name);
        digest = Digest(Encoding.UTF8.GetBytes(name));
    }

    Expr(Operation operation, ReadOnlySpan<Expr> operands)
    {
        bool swap = operation is Operation.Add or Operation.Multiply && operands[0].digest > operands[1].digest;
        (Operation, Operands) = (operation, swap ? [operands[1], operands[0]] : [.. operands]);
        Span<UInt128> digests = stackalloc UInt128[Operands.Length];
        for (int i = 0; i < digests.Length; i++) digests[i] = Operands[i].digest;
        digest = Digest(MemoryMarshal.AsBytes(digests));
    }

    Expr(Lookup lookup, ReadOnlySpan<Expr> arguments) : this(Operation.Lookup, arguments) =>
        (Lookup, digest) = (lookup, Digest(MemoryMarshal.AsBytes<UInt128>([digest, new(lookup.Data.Digest, (ulong)lookup.By)])));

    public Operation Operation { get; }

    /// <summary>The data, if this reads some at its operands.</summary>
    public Lookup? Lookup { get; }

    public ImmutableArray<Expr> Operands { get; } = [];

    /// <summary>The value, if this is a plain number.</summary>
    public double? Constant { get; }

    /// <summary>The name, if this is a plain variable.</summary>
    public string? Name { get; }

    public bool IsZero => Constant == 0;

    public IReadOnlySet<string> Variables => field ??= InOrder([this]).Select(node => node.Name).OfType<string>().ToHashSet();

    /// <summary>The same in every process and version, whatever the spacing, redundant brackets or order of two terms or factors.</summary>
    public ulong Fingerprint => (ulong)digest;

    public static implicit operator Expr(double value) => new(value);

    public static Expr Variable(string name) => new(name);

    /// <summary>The distinct nodes, each after its operands. The walk stops at a node that <paramref name="isLeaf"/>.</summary>
    public static List<Expr> InOrder(IEnumerable<Expr> roots, Predicate<Expr>? isLeaf = null)
    {
        List<Expr> order = [];
        HashSet<Expr> seen = [];
        Stack<Expr> path = [];
        foreach (Expr root in roots)
        {
            if (seen.Add(root)) path.Push(root);
            while (path.TryPeek(out Expr? node))
            {
                if (isLeaf?.Invoke(node) != true && node.Operands.FirstOrDefault(seen.Add) is { } unseen) path.Push(unseen);
                else order.Add(path.Pop());
            }
        }
        return order;
    }

    /// <summary>Replaces variables, all at once, and simplifies what results.</summary>
    public Expr Substitute(IReadOnlyDictionary<string, Expr> values) => Fold<Expr>((node, operands) => node.Operation switch
    {
        Operation.Constant => node,
        Operation.Variable => values.GetValueOrDefault(node.Name!, node),
        Operation.Lookup => Read(node.Lookup!, operands),
        _ => Apply(node.Operation, operands),
    });

    /// <summary>The value at one point. For set-up: a time step uses a compiled form.</summary>
    public double Evaluate(Func<string, double> variable) => Fold<double>((node, operands) =>
        node.Constant ?? (node.Name is { } name ? variable(name) : node.Compute(operands)));

    /// <summary>This node's value from those of its operands.</summary>
    public double Compute(ReadOnlySpan<double> operands) => Lookup?.At(operands) ?? ScalarArithmetic.Apply(Operation, operands);

    public bool Equals(Expr? other) => other is not null && digest == other.digest;

    public override bool Equals(object? obj) => Equals(obj as Expr);

    public override int GetHashCode() => (int)digest;

    /// <summary>Works out a result for each node from the results for its operands, and returns the root's.</summary>
    T Fold<T>(Func<Expr, T[], T> step)
    {
        Dictionary<Expr, T> results = [];
        foreach (Expr node in InOrder([this]))
        {
            var operands = new T[node.Operands.Length];
            for (int i = 0; i < operands.Length; i++) operands[i] = results[node.Operands[i]];
            results[node] = step(node, operands);
        }
        return results[this];
    }

    UInt128 Digest(ReadOnlySpan<byte> content) => XxHash128.HashToUInt128(content, seed: (long)Operation);
}
