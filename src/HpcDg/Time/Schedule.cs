namespace HpcDg.Time;

/// <summary>The times start + k * every, and the end. Two times that differ only by rounding are the same.</summary>
internal readonly struct Schedule(double start, double end, double? every)
{
    readonly double rounding = 8 * (Math.BitIncrement(Math.Max(Math.Abs(start), Math.Abs(end))) - Math.Max(Math.Abs(start), Math.Abs(end)));

    /// <summary>The first of the times that is later than the given one.</summary>
    public double After(double time)
    {
        if (every is not { } interval) return end;
        double count = Math.Max(0, Math.Floor((time - start) / interval));
        double next = start + count * interval;
        for (int more = 0; more < 3 && next <= time + rounding; more++) next = start + ++count * interval;
        return next < end - rounding && next > time ? next : end;
    }

    /// <summary>Whether one of the times is later than <paramref name="from"/> and no later than <paramref name="to"/>.</summary>
    public bool FallsIn(double from, double to) => After(from) <= to + rounding;
}
