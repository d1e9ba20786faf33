using System.Text.Json;
using HpcDg.Cases.Reading.Toml;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>
/// One value of a case, under its dotted key. Each reading of it checks its type. Numbers are read by <see cref="Names"/>.
/// </summary>
internal sealed record Setting(string Key, TomlNode Node)
{
    public SourceLine Where => Node.Where;

    public object Value => Node.Value;

    /// <summary>Another value under the same key and at the same place.</summary>
    public Setting With(object value) => this with { Node = Node with { Value = value } };

    public bool Flag() => Value as bool? ?? throw Expected("true or false");

    /// <summary>A whole number or a date counts as text, because boundaries, files and runs may be named by one.</summary>
    public string Text() => Value is string or long or TomlDate ? $"{Value}" : throw Expected("text in quotes");

    public Setting[] List(string expected, int? length = null) => Value is TomlNode[] items && items.Length == (length ?? items.Length)
        ? [.. items.Select(item => this with { Node = item })]
        : throw Expected(expected);

    /// <summary>Opens a table that is one value, in the case's identity too.</summary>
    public Table Table() => new(this, identity: null);

    public string Word(string[] available)
    {
        string word = Text();
        return available.Contains(word)
            ? word
            : throw new InputException(Where, $"unknown value {Excerpt.Of(word)} for {Key}. {Spelling.Suggest(word, available)}");
    }

    public T Choice<T>() where T : struct, Enum
    {
        T[] choices = Enum.GetValues<T>();
        string[] words = [.. choices.Select(choice => WordFor(choice))];
        return choices[words.IndexOf(Word(words))];
    }

    public static string WordFor(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <param name="predicate">The rest of a sentence that starts with the key.</param>
    public InputException Error(string predicate) => new(Where, $"{Key} {predicate}");

    public InputException Expected(string expected)
    {
        bool lostQuotes = Overrides.IsOverride(Where) && Value is string and ['[' or '{', ..];
        string advice = lostQuotes ? " A shell removes quotes: put the whole of KEY=VALUE in single ones." : "";
        return Error($"must be {expected}, not {Excerpt.Of(TomlWriter.Value(Node))[1..^1]}.{advice}");
    }
}
