using System.Text.RegularExpressions;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Adcirc;

/// <summary>
/// A text as Fortran reads it. Each read starts on a new line, takes more lines only while it lacks values, and ignores the rest of its last.
/// </summary>
internal sealed partial class FortranFile(string path, string text)
{
    const int MostMegabytes = 512;
    const double Largest = 1e20;

    const string Gaps = " \t,;";

    readonly bool hasSemicolons = Semicolons().IsMatch(text);
    int next, line;

    /// <summary>The line that was read last.</summary>
    public SourceLine Where => new(path, line);

    /// <summary>What the last read left of its line.</summary>
    public string Rest { get; private set; } = "";

    public bool AtEnd => text.AsSpan(next).IsWhiteSpace();

    public static FortranFile Open(string path, string kind, SourceLine? namedAt = null) => new(path, TextFile.Read(path, kind, MostMegabytes, namedAt));

    public InputException Error(string cause) => new(Where, cause);

    /// <summary>The next line, even if it is blank, without its comment.</summary>
    public string Label(string what) => Line(what).Split('!')[0].Trim().TrimEnd(';');

    public string Word(string what)
    {
        do Rest = Line(what);
        while (CellSplitter.IsBlank(Rest));
        return TakeWord().Trim('\'', '"');
    }

    /// <param name="names">ADCIRC's names of the values, with commas between them.</param>
    public double[] Numbers(string names)
    {
        string[] wanted = names.Split(", ");
        List<double> values = [];
        string whole = Rest = "";
        while (values.Count < wanted.Length)
        {
            string name = wanted[values.Count];
            while (Rest.AsSpan().Trim(Gaps).IsEmpty) whole = Rest = Line(name);
            string word = TakeWord();
            int repeats = 1, star = word.IndexOf('*');
            if (star > 0 && int.TryParse(word.AsSpan(0, star), out int count) && count > 0) (repeats, word) = (count, word[(star + 1)..]);
            double value = Parse(word) ?? throw Error($"expected a number for {name}, but found {Excerpt.Of(word == "" ? Rest.Trim() : word)}.");
            if (Math.Abs(value) > Largest) throw Error($"{name} is {value}, beyond the limit of {Largest:0e0}.");
            values.AddRange(Enumerable.Repeat(Math.Abs(value) < 1 / Largest ? 0 : value, Math.Min(repeats, wanted.Length - values.Count)));
        }
        if (!hasSemicolons && whole.Contains(',') && StartsWithNumbers(Rest, 1) && DecimalComma().IsMatch(whole))
            throw Error($"commas part this line into more than {names}. Write decimals with a point.");
        return [.. values];
    }

    public double Number(string name) => Numbers(name)[0];

    public int Whole(string name) => Whole(Number(name), name);

    public int Whole(double value, string name) =>
        double.IsInteger(value) && Math.Abs(value) < int.MaxValue ? (int)value : throw Error($"{name} must be a whole number, not {value}.");

    public int Option(string name, int least, int most) =>
        Whole(name) is var value && value >= least && value <= most ? value : throw Error($"{name} must be from {least} to {most}, not {value}.");

    public double NotNegative(double value, string name) => value >= 0 ? value : throw Error($"{name} must be zero or positive, not {value}.");

    public double Positive(double value, string name) => value > 0 ? value : throw Error($"{name} must be positive, not {value}.");

    /// <summary>The namelists, wherever they stand: Fortran searches the whole file for each.</summary>
    public IEnumerable<(string Name, string Body, SourceLine Where)> Namelists()
    {
        (int counted, int lines) = (0, 1);
        foreach (Match match in Namelist().Matches(text))
        {
            (lines, counted) = (lines + text.AsSpan(counted..match.Index).Count('\n'), match.Index);
            yield return (match.Groups[1].Value, match.Groups[2].Value, new(path, lines));
        }
    }

    /// <summary>The lines that are left, without their comments.</summary>
    public IEnumerable<string> Labels()
    {
        while (!AtEnd) yield return Label("a line");
    }

    public static bool StartsWithNumbers(string text, int count) =>
        text.Split([.. Gaps, '!'], count + 1, StringSplitOptions.RemoveEmptyEntries) is var words && words.Length >= count
        && !text.TrimStart().StartsWith('!') && words.Take(count).All(word => Parse(word) is not null);

    static double? Parse(string word) => Numeral.TryParse(word, decimalComma: true, out double value) && !double.IsNaN(value) ? value : null;

    string Line(string what)
    {
        if (next == text.Length) throw Error($"expected {what}, but the file ends. Is it cut short?");
        int start = next, end = text.IndexOf('\n', start) is >= 0 and var found ? found : text.Length;
        (next, line) = (Math.Min(end + 1, text.Length), line + 1);
        return text[start..end];
    }

    string TakeWord()
    {
        ReadOnlySpan<char> ahead = Rest.AsSpan().TrimStart(Gaps);
        int end = ahead.IndexOfAny(hasSemicolons ? " \t;!" : " \t,;!") is >= 0 and var found ? found : ahead.Length;
        Rest = ahead[end..].ToString();
        return ahead[..end].ToString();
    }

    /// <summary>A line of a spreadsheet that writes decimal commas.</summary>
    [GeneratedRegex(@"^[ \t]*[-+]?[0-9][-+0-9,eEdD]*[ \t]*;[ \t]*[-+]?[0-9][-+0-9,eEdD; \t]*(?:!|$)", RegexOptions.Multiline)]
    private static partial Regex Semicolons();

    [GeneratedRegex(@"^[^.!]*?(?<!\S)[-+]?\d+,\d+([eEdD][-+]?\d+)?(?![^\s!])")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^[ \t]*&(?!end\b)([A-Za-z]\w{0,62})([^/&]*)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Namelist();
}
