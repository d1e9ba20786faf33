using HpcDg.Cases.Reading;

namespace HpcDg.Cli.Studies.Scaling;

internal enum Kind
{
    /// <summary>The same mesh on more ranks.</summary>
    Strong,

    /// <summary>A mesh that grows with the ranks.</summary>
    Weak,
}

/// <summary>One measurement of a study, before it is made.</summary>
internal readonly record struct Point(Kind Kind, int Ranks)
{
    public string FileName => $"{Setting.WordFor(Kind)}-{Ranks}.json";

    public override string ToString() => $"{Setting.WordFor(Kind)} on {Ranks} rank{(Ranks == 1 ? "" : "s")}";
}

/// <summary>What is to be measured. Every process that takes part in a study is given the same.</summary>
/// <param name="Ranks">In rising order. The case as given is that of the first.</param>
/// <param name="Steps">Null to choose them from the case.</param>
internal sealed record ScalingPlan(IReadOnlyList<Kind> Kinds, IReadOnlyList<int> Ranks, int? Steps)
{
    public IEnumerable<Point> Points => Kinds.SelectMany(kind => Ranks.Select(ranks => new Point(kind, ranks)));

    /// <summary>How many times the elements of the case a point should have.</summary>
    public double Growth(Point point) => point.Kind == Kind.Weak ? (double)point.Ranks / Ranks[0] : 1;

    /// <summary>The powers of two from one number of ranks up to another, and that one.</summary>
    public static int[] Doublings(int from, int to) =>
        [.. Enumerable.Range(0, 31).Select(power => 1 << power).Where(ranks => ranks >= from && ranks < to), to];

    public override string ToString() =>
        $"--kind {string.Join(',', Kinds.Select(kind => Setting.WordFor(kind)))} --ranks {string.Join(',', Ranks)}{(Steps is null ? "" : $" --steps {Steps}")}";
}
