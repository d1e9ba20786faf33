using System.Runtime.CompilerServices;
using HpcDg.Formulas;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>The least and the most that a value may be, lane by lane. Both are finite, so that they can be multiplied by no volume.</summary>
internal readonly record struct Limits(Lanes Low, Lanes High)
{
    const double Unlimited = 1e100;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Limits Of(Interval range) => new(Max(All(range.Low), All(-Unlimited)), Min(All(range.High), All(Unlimited)));

    /// <summary>The share of a demand that fits into some room. Both count as zero below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Share(Lanes room, Lanes demand)
    {
        room = Max(room, Lanes.Zero);
        return IfPositive(demand - room, room / demand, Lanes.One);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Limits With(Lanes value) => new(Min(Low, value), Max(High, value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Limits Times(Lanes volume) => new(Min(Low * volume, High * volume), Max(Low * volume, High * volume));

    /// <summary>A value that is not a number stays so, for the watch to find.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Clamp(Lanes value) => IfPositive(Low - value, Low, IfPositive(value - High, High, value));

    /// <summary>The distance to the nearer limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Room(Lanes value) => Max(Min(value - Low, High - value), Lanes.Zero);

    /// <summary>The share of some departures from a value that stays within these limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Allow(Lanes value, in Limits departures) => Min(Share(High - value, departures.High), Share(value - Low, -departures.Low));
}
