namespace HpcDg.Text;

internal static class Excerpt
{
    const int Longest = 80;

    /// <summary>A user's text in quotes, cut short and kept on one line, for a message.</summary>
    public static string Of(string text)
    {
        string start = string.Concat(text.Take(Longest).Select(c => char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}"));
        return text.Length > Longest ? $"'{start}...'" : $"'{start}'";
    }
}
