namespace HpcDg.Cases.Data;

/// <summary>The different coordinates of a grid's points along one axis, numbered as they come.</summary>
internal sealed class GridLines
{
    readonly Dictionary<double, int> numbers = [];
    readonly List<int> uses = [];

    public int Number(double coordinate)
    {
        if (numbers.TryAdd(coordinate, numbers.Count)) uses.Add(0);
        int number = numbers[coordinate];
        uses[number]++;
        return number;
    }

    /// <summary>The lines in order, and the place among them of each number.</summary>
    /// <param name="jitter">Coordinates that differ by rounding, or by this share of the spacing, are one line, which lies at their median.</param>
    public (double[] Coordinates, int[] Places) Sorted(double jitter)
    {
        double[] all = [.. numbers.Keys.Order()];
        double reach = all.Length > 1 ? 1e-9 * (all[^1] - all[0]) + jitter * Spacing(all) : 0;
        List<double> kept = [];
        var places = new int[all.Length];
        for (int first = 0, end = 0; first < all.Length; first = end)
        {
            long count = 0;
            for (; end < all.Length && all[end] - all[first] <= reach + 1e-14 * Math.Abs(all[end]); end++)
                (places[numbers[all[end]]], count) = (kept.Count, count + uses[numbers[all[end]]]);
            int middle = first;
            while (jitter > 0 && (count -= 2L * uses[numbers[all[middle]]]) > 0) middle++;
            kept.Add(all[middle] + 0.0);
        }
        return ([.. kept], places);
    }

    /// <summary>Half of the extent is in gaps no longer than this, so that many tiny ones do not count.</summary>
    static double Spacing(double[] sorted)
    {
        double left = (sorted[^1] - sorted[0]) / 2;
        return sorted.Zip(sorted.Skip(1), (low, high) => high - low).Order().First(gap => (left -= gap) <= 0);
    }
}
