using System.Collections;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using HpcDg.Discretization;
using HpcDg.Formulas;
using HpcDg.Output;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>
/// Gathers <see cref="Case.Identity"/> as keys are read. Defaults are left out, so that neither spelling one out nor a later version's
/// new key is a change. Checkpoints keep these texts: the way that they are written has to stay as it is.
/// </summary>
internal sealed class CaseIdentity
{
    /// <summary>The mesh file may move, because a checkpoint compares the mesh itself.</summary>
    static readonly string[] FreeOnRestart = ["time", "solver", "output", "checkpoint", "mesh.file"];

    readonly SortedDictionary<string, string> values = new(StringComparer.Ordinal);

    public IReadOnlyDictionary<string, string> Values => values;

    public void Note(string key, object? value, object? fallback = null)
    {
        if (FreeOnRestart.Any(free => $"{key}.".StartsWith($"{free}.", StringComparison.Ordinal))) return;
        if (Describe(value) is var text && text != Describe(fallback)) values[key] = text;
    }

    /// <summary>The rest of [time] is free, but a checkpoint's time has to stay the date that it was.</summary>
    public void NoteCalendar(DateTime? epoch)
    {
        if (epoch is { } date) values[RunIdentity.Calendar] = $"such that t = 0 is {Timestamp.Format(date)}";
    }

    public static string Describe(object? value) => value switch
    {
        string text => text,
        bool flag => flag ? "true" : "false",
        double number => $"{number + 0.0}", // adding zero turns -0 into 0
        Enum choice => Setting.WordFor(choice),
        Formula formula => formula.Text,
        Located<Interval> bounds => $"[{bounds.Value.Low + 0.0}, {bounds.Value.High + 0.0}]".Replace("Infinity", "inf", StringComparison.Ordinal),
        ModalFilter filter => $"{{ strength = {filter.Strength}, order = {filter.Order}, cutoff = {filter.Cutoff} }}",
        PotentialSettings flow => $"potential {Describe(flow.Boundaries.Select(side => $"{side.Name.Value} = {side.Value.Text}"))}",
        TideTable tides => $"tides {Hash(tides):x16}",
        IEnumerable list => $"[{string.Join(", ", list.Cast<object>().Select(Describe))}]",
        _ => $"{value}",
    };

    static ulong Hash(TideTable tides) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes<double>(
    [
        .. tides.Constituents.SelectMany(tide => new[] { tide.Omega, tide.NodalFactor, tide.EquilibriumArgument }),
        .. tides.Nodes.OrderBy(node => node.Key)
            .SelectMany(node => node.Value.SelectMany(at => new[] { node.Key, at.Amplitude, at.Phase })),
    ]));
}
