namespace HpcDg.Numerics.Sums;

/// <summary>The order in which to eliminate the unknowns of a sparse matrix by its diagonal, and the pattern of the factors that results.</summary>
/// <param name="Lower">For each row, its columns that are eliminated before it, in that order.</param>
/// <param name="Upper">For each row, its columns that are eliminated after it, in that order.</param>
internal sealed record EliminationPlan(int[] Order, int[][] Lower, int[][] Upper)
{
    /// <summary>Each pivot is the one that costs the fewest multiplications (Markowitz 1957). Null if they all cost more than the limit.</summary>
    public static EliminationPlan? Of(int size, IEnumerable<(int Row, int Column)> entries, long mostMultiplications)
    {
        HashSet<int>[] rows = [.. Enumerable.Range(0, size).Select(_ => new HashSet<int>())], columns = [.. rows.Select(_ => new HashSet<int>())];
        List<int>[] lower = [.. rows.Select(_ => new List<int>())];
        foreach ((int row, int column) in entries) Fill(row, column);

        List<int> left = [.. Enumerable.Range(0, size)];
        int[] order = new int[size], position = new int[size];
        for (int k = 0; k < size; k++)
        {
            int pivot = order[k] = left.MinBy(Cost);
            if ((mostMultiplications -= Cost(pivot)) < 0) return null;
            position[pivot] = k;
            left.Remove(pivot);
            foreach (int column in rows[pivot]) columns[column].Remove(pivot);
            foreach (int row in columns[pivot])
            {
                rows[row].Remove(pivot);
                lower[row].Add(pivot);
                foreach (int column in rows[pivot]) Fill(row, column);
            }
        }
        return new(order, [.. lower.Select(row => row.ToArray())], [.. rows.Select(row => row.OrderBy(column => position[column]).ToArray())]);

        long Cost(int pivot) => (long)rows[pivot].Count * columns[pivot].Count;

        void Fill(int row, int column)
        {
            if (row != column && rows[row].Add(column)) columns[column].Add(row);
        }
    }
}
