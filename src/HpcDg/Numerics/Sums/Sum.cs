namespace HpcDg.Numerics.Sums;

/// <summary>One assignment in an array of lanes: the target becomes the sum of some scaled entries and of some products of entries.</summary>
internal sealed record Sum(int Target, (double Factor, int Entry)[] Scaled, (int Left, int Right)[] Products)
{
    /// <summary>An entry that then multiplies the sum.</summary>
    public int? Times { get; init; }

    /// <summary>Whether the target takes -1 over the sum instead.</summary>
    public bool Inverts { get; init; }

    public int Terms => Scaled.Length + Products.Length;
}
