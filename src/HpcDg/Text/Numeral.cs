using System.Globalization;

namespace HpcDg.Text;

internal static class Numeral
{
    const int Longest = 400;

    /// <summary>A number as tables spell it, perhaps with Fortran's D for E or a typographic minus. It need not be finite.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value)) return true;
        if (text.Length > Longest) return false;
        Span<char> plain = stackalloc char[text.Length];
        for (int k = 0; k < text.Length; k++) plain[k] = text[k] switch { 'd' or 'D' => 'E', '\u2212' => '-', ',' when decimalComma => '.', var c => c };
        return double.TryParse(plain, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value);
    }
}
