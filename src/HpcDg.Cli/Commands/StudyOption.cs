using System.CommandLine;
using System.Globalization;
using HpcDg.Cases.Reading;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cli.Commands;

/// <summary>An option of a study: one value, or a list with commas. Each reading gives null if the option is absent.</summary>
internal sealed class StudyOption(string name, string helpName, string description)
{
    const int MostItems = 32;

    public Option<string?> Option { get; } = new(name) { HelpName = helpName, Description = description };

    public bool IsIn(ParseResult line) => line.GetValue(Option) is not null;

    public T? One<T>(ParseResult line, Func<string, T> read) where T : struct => line.GetValue(Option) is { } text ? read(text) : null;

    /// <summary>In the order given, without repeats.</summary>
    public T[]? List<T>(ParseResult line, Func<string, T> read)
    {
        string[]? items = line.GetValue(Option)?.Split(',', StringSplitOptions.TrimEntries);
        if (items?.Length > MostItems) throw new InputException($"{name} takes at most {MostItems} values, not {items.Length}.");
        return items?.Select(read).Distinct().ToArray();
    }

    public int Whole(string text, int least, int most) =>
        int.TryParse(text, NumberStyles.None, null, out int value) && value >= least && value <= most
            ? value
            : throw Expected($"a whole number from {least} to {most}", text);

    /// <summary>One whole number, or all from one to another, as in 1-4 or 1..4.</summary>
    public IEnumerable<int> Range(string text, int least, int most)
    {
        string[] ends = text.Split(["-", ".."], StringSplitOptions.TrimEntries);
        if (ends.Length > 2 || ends.Contains("")) throw Expected($"numbers from {least} to {most}, as in 1,2,4 or 1-4", text);
        (int first, int last) = (Whole(ends[0], least, most), Whole(ends[^1], least, most));
        return first <= last ? Enumerable.Range(first, last - first + 1) : throw Expected("a range that rises", text);
    }

    public double Number(string text, string expected, Func<double, bool> fits) =>
        double.TryParse(text, NumberStyles.Float, null, out double value) && double.IsFinite(value) && fits(value)
            ? value
            : throw Expected(expected, text);

    public double Positive(string text) => Number(text, "positive numbers", value => value > 0);

    public T Choice<T>(string text) where T : struct, Enum
    {
        T[] choices = Enum.GetValues<T>();
        string[] words = [.. choices.Select(choice => Setting.WordFor(choice))];
        return words.Contains(text)
            ? choices[words.IndexOf(text)]
            : throw new InputException($"Unknown value {Excerpt.Of(text)} for {name}. {Spelling.Suggest(text, words)}");
    }

    public InputException Expected(string expected, string text) => new($"{name} takes {expected}, not {Excerpt.Of(text)}.");
}
