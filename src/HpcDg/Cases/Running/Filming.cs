using HpcDg.Discretization;
using HpcDg.Output.Previews;
using HpcDg.Parallel;

namespace HpcDg.Cases.Running;

/// <summary>Decides which times of the fields a report gets, and how finely, so that all of them together stay small. Every method is collective.</summary>
internal sealed class Filming(Simulation simulation)
{
    const int ValuesInAll = 8_000_000, ValuesInFrame = 1_000_000, FewestPoints = 6000, MostPoints = 120_000;

    /// <summary>Detail gives way until there is room for the middle one of these. Peaks are sought at the last of them, at most.</summary>
    const int FewestFrames = 6, FramesWanted = 25, MostFrames = 120, MostLooks = 1000;

    /// <summary>What a point of a surface that changes in time costs, in values.</summary>
    const int SurfaceCost = 6;

    (ISolution Solution, SurfaceSampler Sampler)? present;
    (long Look, long Keep)? strides;

    Case Settings => simulation.Settings;

    long Times => Settings.Report!.Outline.FieldTimes;

    Communicator Ranks => simulation.Space.Ranks;

    SurfaceSampler Sampler
    {
        get
        {
            if (present?.Solution != simulation.Solution) present = (simulation.Solution, For(simulation.View));
            return present.Value.Sampler;
        }
    }

    /// <summary>Regular if this time of the fields is kept; Peak if it is kept only for that; null if it is passed over.</summary>
    public Occasion? Judge(double time)
    {
        bool isFirst = strides is null;
        (long look, long keep) = strides ??= Strides();
        long count = Settings.Output.Every is { } every ? (long)Math.Round((time - Settings.Time.Start) / every) : 0;
        return isFirst || count % keep == 0 || time >= Settings.Time.End ? Occasion.Regular : count % look == 0 ? Occasion.Peak : null;
    }

    /// <param name="other">A view in place of the solution's own.</param>
    public (FrameName Name, Surface Surface, Frame Frame) Take(Occasion occasion, IView? other = null)
    {
        SurfaceSampler sampler = other is null ? Sampler : For(other);
        return (new(occasion, simulation.Stepper.Time, sampler.Hash), sampler.Surface, sampler.Take());
    }

    int Cost(IView view) => SurfaceSampler.Names(view).Length + (simulation.Adapter is null ? 0 : SurfaceCost);

    SurfaceSampler For(IView view)
    {
        long points = Math.Min(ValuesInAll / Math.Min(Times, FramesWanted), ValuesInFrame) / Math.Max(Cost(view), Cost(simulation.View));
        return new(view, simulation.Solution.Degree, (int)Math.Clamp(points, FewestPoints, MostPoints), Ranks);
    }

    /// <summary>Where no fields are written, their times may be as many as the steps, and looking at more of them would slow the run.</summary>
    (long Look, long Keep) Strides()
    {
        long frames = Math.Clamp(ValuesInAll / Cost(simulation.View) / Sampler.Surface.X.Length, FewestFrames, MostFrames);
        long keep = 1 + Math.Max(0, Times - 2) / frames, look = Settings.Output.Formats.Count > 0 ? 1 + Times / MostLooks : keep;
        return look >= keep ? (keep, keep) : (look, (keep + look - 1) / look * look);
    }
}
