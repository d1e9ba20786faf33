namespace HpcDg.Parallel;

/// <summary>
/// Adds doubles without rounding, so that the total has the same bits in any order and on any number of ranks.
/// It is one fixed-point number as wide as the range of doubles: the small superaccumulator of Neal (2015), arXiv:1505.05571.
/// </summary>
internal sealed class ExactSum
{
    // Limb k counts units of 2^(32 k - 1075). The spare bits of its long let carries wait.
    const int LimbBits = 32, Limbs = 67, LowestExponent = -1075, FractionBits = 52;
    const long LimbMask = (1L << LimbBits) - 1;
    const int AddsBetweenCarries = (1 << (63 - FractionBits)) - 1;

    // Terms that are not finite are counted after the limbs, where a sum over ranks treats them alike.
    const int NaNs = Limbs, PositiveInfinities = Limbs + 1, NegativeInfinities = Limbs + 2;

    /// <summary>The length of one sum in a message.</summary>
    public const int Words = Limbs + 3;

    readonly long[] words = new long[Words];
    int addsSinceCarry;

    /// <summary>The double nearest to the exact sum on this rank.</summary>
    public double Value
    {
        get
        {
            Span<long> copy = stackalloc long[Words];
            words.CopyTo(copy);
            return Round(copy);
        }
    }

    /// <summary>Collective. The value of each sum over all ranks.</summary>
    public static double[] Total(Communicator ranks, params ReadOnlySpan<ExactSum> sums)
    {
        var totals = new double[sums.Length];
        Total(ranks, sums, new long[sums.Length * Words], totals);
        return totals;
    }

    /// <summary>Collective. The same without allocating, given room for the message.</summary>
    public static void Total(Communicator ranks, ReadOnlySpan<ExactSum> sums, Span<long> message, Span<double> totals)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            Carry(sums[i].words);
            sums[i].words.CopyTo(message[(i * Words)..]);
        }
        ranks.Reduce(message, Reduction.Sum);
        for (int i = 0; i < sums.Length; i++) totals[i] = Round(message.Slice(i * Words, Words));
    }

    public void Clear() => Array.Clear(words);

    /// <summary>Adds the first few lanes.</summary>
    public void Add(Lanes terms, int lanes)
    {
        for (int lane = 0; lane < lanes; lane++) Add(terms[lane]);
    }

    public void Add(double term)
    {
        if (!double.IsFinite(term))
        {
            words[double.IsNaN(term) ? NaNs : term > 0 ? PositiveInfinities : NegativeInfinities]++;
            return;
        }

        long bits = BitConverter.DoubleToInt64Bits(term), sign = bits >> 63, significand = bits & ((1L << FractionBits) - 1);
        int exponent = (int)(bits >> FractionBits) & 0x7FF;
        if (exponent == 0) exponent = 1;
        else significand |= 1L << FractionBits;

        int limb = exponent / LimbBits, shift = exponent % LimbBits;
        long low = (significand << shift) & LimbMask, high = significand >> (LimbBits - shift);
        words[limb] += (low ^ sign) - sign;
        words[limb + 1] += (high ^ sign) - sign;
        if (++addsSinceCarry < AddsBetweenCarries) return;
        Carry(words);
        addsSinceCarry = 0;
    }

    /// <summary>Leaves every limb in [0, 2^32) except the highest, which keeps the sign.</summary>
    static void Carry(Span<long> words)
    {
        for (int k = 0; k < Limbs - 1; k++)
        {
            words[k + 1] += words[k] >> LimbBits;
            words[k] &= LimbMask;
        }
    }

    static double Round(Span<long> words)
    {
        if (words[NaNs] > 0 || (words[PositiveInfinities] > 0 && words[NegativeInfinities] > 0)) return double.NaN;
        if (words[PositiveInfinities] > 0) return double.PositiveInfinity;
        if (words[NegativeInfinities] > 0) return double.NegativeInfinity;

        Span<long> limbs = words[..Limbs];
        Carry(limbs);
        if (limbs[^1] >= 0) return RoundMagnitude(limbs);
        foreach (ref long limb in limbs) limb = -limb;
        Carry(limbs);
        return -RoundMagnitude(limbs);
    }

    /// <summary>Takes the leading 63 bits and sets the last if any below them is set, so that the conversion alone rounds.</summary>
    static double RoundMagnitude(ReadOnlySpan<long> limbs)
    {
        int lowest = Math.Max(limbs.LastIndexOfAnyExcept(0) - 2, 0);
        Int128 leading = ((Int128)limbs[lowest + 2] << (2 * LimbBits)) + ((Int128)limbs[lowest + 1] << LimbBits) + limbs[lowest];
        int dropped = Math.Max(128 - (int)Int128.LeadingZeroCount(leading) - 63, 0);
        bool inexact = Int128.TrailingZeroCount(leading) < dropped || limbs[..lowest].ContainsAnyExcept(0);
        long kept = (long)(leading >> dropped) | (inexact ? 1L : 0L);
        return Math.ScaleB(kept, lowest * LimbBits + dropped + LowestExponent);
    }
}
