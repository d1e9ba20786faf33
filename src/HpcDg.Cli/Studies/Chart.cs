namespace HpcDg.Cli.Studies;

internal enum Scale
{
    Linear,

    /// <summary>Linear, with ticks on whole numbers only.</summary>
    Whole,
    Logarithmic,
}

internal enum Stroke
{
    MarkedLine,
    Line,
    Marks,

    /// <summary>A dashed line to compare with, labelled at its first point and not in the legend.</summary>
    Guide,
}

internal sealed record Axis(string Label, Scale Scale);

/// <summary>A point that its axes cannot show, such as NaN, is left out.</summary>
internal sealed record Series(string Label, IReadOnlyList<(double X, double Y)> Points, Stroke Stroke = Stroke.MarkedLine);

/// <summary>One panel of a <see cref="Figure"/>.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series);
