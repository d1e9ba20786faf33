using HpcDg.Physics.Chemistry;
using HpcDg.Time;

namespace HpcDg.Cases.Reading;

/// <summary>Reads <c>transport.tolerance</c>, and settles <c>time.splitting</c> as far as the case file can.</summary>
internal static class ChemistryReader
{
    /// <summary>On a mesh the splitting and the elements err more than this. A box has no other error, and costs little.</summary>
    const double RelativeOnMesh = 1e-5, RelativeInBox = 1e-8;

    /// <summary>Rounding would drown the estimate of a smaller error.</summary>
    const double LeastRelative = 1e-14;

    /// <summary>A larger mechanism is taken to be stiff: finding out would cost more than splitting it.</summary>
    const int MostUnsplitReactions = 50;

    public static Case Complete(Case settings, Table transport, Table time, Names names, IdleKeys idle)
    {
        bool isBox = settings.Mesh.Box is not null;
        Table given = transport.Open("tolerance");
        var tolerance = new Tolerance(
            given.Read("relative", isBox ? RelativeInBox : RelativeOnMesh, setting =>
                names.Number(setting, $"from {LeastRelative:0e0} to 0.1", value => value is >= LeastRelative and <= 0.1)),
            given.Read<double?>("absolute", null, setting => names.Positive(setting)));
        given.Close();

        bool reacts = settings.Transport is { } all && (all.Reactions.Count > 0 || all.Species.Any(species => !species.Source.Value.IsZero));
        bool isStiff = given.Exists || transport["mechanism"] is not null || settings.Transport?.Reactions.Count > MostUnsplitReactions
            || settings.Time.Scheme == Scheme.Sisl;
        Splitting? splitting = settings.Time.IsSteady ? Splitting.None
            : settings.Time.Splitting ?? (isStiff || (isBox && settings.Time.Scheme is null && settings.Solver is null) ? Splitting.Strang : null);

        if (settings.Time.IsSteady) idle.Refuse(transport["tolerance"], time["steady"], "with time.steady = true");
        else if (splitting == Splitting.None) idle.Refuse(transport["tolerance"], time["splitting"], "with time.splitting = \"none\"");
        else if (splitting == Splitting.Strang && isBox) idle.Refuse(time["scheme"], time["splitting"], "in a box, unless time.splitting = \"none\"");
        return settings with { Time = settings.Time with { Splitting = reacts ? splitting : null }, Tolerance = tolerance };
    }
}
