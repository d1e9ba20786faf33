using HpcDg.Output.Previews;

namespace HpcDg.Cli.Reports;

/// <summary>What a field is called, its unit, and how its values become colours.</summary>
internal sealed record Quantity(string Label, string Unit)
{
    public ColourMap Colours { get; init; } = ColourMap.Sequential;

    public double Low { get; init; }

    public double High { get; init; }

    public string Caption => Unit == "" ? Label : $"{Label} ({Unit})";

    public static Quantity Of(string field, RunOutline run) =>
        (run.HasWater && Array.IndexOf(run.Fields, field) < 3 ? OfWater(field, run.IsGeographic) : null) ?? new(field, run.Units.GetValueOrDefault(field, ""));

    public static Quantity OfAxis(int axis, RunOutline run) => run.IsGeographic && axis < 2
        ? axis == 0 ? new("Longitude", "°E") : new("Latitude", "°N")
        : new("xyz"[axis..(axis + 1)], run.HasWater || run.IsGeographic ? "m" : run.Units.GetValueOrDefault("x", ""));

    public static Quantity OfTime(RunOutline run) => new("Time", run.Units.GetValueOrDefault("t", run.HasWater || run.Epoch is not null ? "s" : ""));

    /// <summary>Values of both signs diverge about zero, unless one sign is a mere undershoot.</summary>
    public Quantity Spanning(double low, double high)
    {
        if (Colours == ColourMap.Cyclic) return this with { Low = 0, High = 360 };
        if (!(low <= high)) (low, high) = (0, 0);
        double reach = Math.Max(-low, high), lesser = Math.Min(-low, high);
        bool diverges = Colours == ColourMap.Diverging ? lesser >= 0 : Colours == ColourMap.Sequential && lesser > 0.2 * reach;
        return diverges
            ? this with { Colours = ColourMap.Diverging, Low = -reach, High = reach }
            : this with { Colours = Colours == ColourMap.Diverging ? ColourMap.Sequential : Colours, Low = low, High = high };
    }

    static Quantity? OfWater(string field, bool isGeographic) => field.Split('_') switch
    {
        ["eta"] => new("Surface elevation", "m") { Colours = ColourMap.Diverging },
        ["u"] => new(isGeographic ? "Eastward velocity" : "Velocity along x", "m/s") { Colours = ColourMap.Diverging },
        ["v"] => new(isGeographic ? "Northward velocity" : "Velocity along y", "m/s") { Colours = ColourMap.Diverging },
        [Frame.Speed] => new("Speed", "m/s") { Colours = ColourMap.Speed },
        [Frame.Depth] => new("Depth below datum", "m") { Colours = ColourMap.Deep },
        ["eta", "max"] => new("Highest elevation", "m"),
        ["speed", "max"] => new("Highest speed", "m/s") { Colours = ColourMap.Speed },
        [var name, "max", "time"] => new($"Time of highest {(name == "eta" ? "elevation" : name)}", "s"),
        [var name, "mean"] => new($"Mean {name}", name == "eta" ? "m" : "m/s"),
        [var name, .. var tide, "amplitude"] => new($"{string.Join('_', tide)} amplitude of {name}", name == "eta" ? "m" : "m/s"),
        [var name, .. var tide, "phase"] => new($"{string.Join('_', tide)} phase of {name}", "°") { Colours = ColourMap.Cyclic },
        _ => null,
    };
}
