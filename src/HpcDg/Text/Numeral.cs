using System.Globalization;

namespace HpcDg.Text;

/// <summary>The one way of reading a number from a user's file.</summary>
internal static class Numeral
{
    public const int Longest = 512;

    /// <summary>A number that a grammar has already told from its surroundings.</summary>
    public static double Parse(ReadOnlySpan<char> text) => TryParse(text, decimalComma: false, out double value) ? value : double.NaN;

    /// <summary>Also takes Fortran's 1.0D-3 and 1.0-100, and a typographic minus. The number need not be finite.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value)) return true;
        if (text.Length > Longest || text is [.., ',']) return false;
        Span<char> plain = stackalloc char[text.Length + 1];
        for (int k = 0; k < text.Length; k++) plain[k] = text[k] switch { 'd' or 'D' => 'E', '\u2212' => '-', ',' when decimalComma => '.', var c => c };

        // Fortran drops the letter to make room for an exponent of three digits.
        bool lacksLetter = plain is [.., >= '0' and <= '9', '+' or '-', >= '1' and <= '9', _, _, _] && plain[..^5].Contains('.');
        if (lacksLetter)
        {
            plain[^5..^1].CopyTo(plain[^4..]);
            plain[^5] = 'E';
        }
        return double.TryParse(lacksLetter ? plain : plain[..^1], NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value);
    }

    /// <summary>Whether a value is one of those that programs write where they have none.</summary>
    public static bool IsMissing(double value) => value is -9999 or -99999 or -32767 or -32768 || !(Math.Abs(value) < 1e30);
}
