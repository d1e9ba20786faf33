using System.Text;
using System.Text.RegularExpressions;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Mechanisms;

/// <summary>A cursor on one KPP file. Between symbols it skips white space and comments, both { } and //.</summary>
internal sealed partial class KppScanner(string path, string text)
{
    int offset, line = 1, lineOfLastSymbol = 1;

    public string Path => path;

    /// <summary>The place of the next symbol.</summary>
    public SourceLine Where => new(path, Next is null ? lineOfLastSymbol : line);

    /// <summary>The first character of the next symbol; null at the end of the file.</summary>
    public char? Next
    {
        get
        {
            while (offset < text.Length)
            {
                ReadOnlySpan<char> rest = text.AsSpan(offset);
                if (char.IsWhiteSpace(rest[0])) Skip(1);
                else if (rest.StartsWith("//")) Skip(rest.IndexOf('\n') is >= 0 and var end ? end : rest.Length);
                else if (rest[0] != '{') return rest[0];
                else Skip(rest.IndexOf('}') is > 0 and var end ? end + 1 : throw new InputException(new(path, line), "this comment has no closing '}'."));
            }
            return null;
        }
    }

    public bool AtSectionEnd => Next is null or '#';

    public bool Take(char symbol)
    {
        if (Next != symbol) return false;
        Consume(1);
        return true;
    }

    /// <param name="pattern">It starts with \G.</param>
    public Match Peek(Regex pattern) => Next is null ? Match.Empty : pattern.Match(text, offset);

    public string? Take(Regex pattern) => Peek(pattern) is { Success: true } match ? Consume(match.Length) : null;

    public string? Name() => Take(NamePattern());

    /// <summary>The parameter of a command, such as a file's name.</summary>
    public string? Word() => Take(WordPattern());

    public string Consume(int length)
    {
        Skip(length);
        lineOfLastSymbol = line;
        return text[(offset - length)..offset];
    }

    /// <summary>An expression and its ';'. KPP joins the pieces without their spaces, so that even a number may hold some.</summary>
    public string Expression(string what)
    {
        var joined = new StringBuilder();
        while (!Take(';'))
        {
            SourceLine last = new(path, lineOfLastSymbol);
            if (AtSectionEnd || (Where != last && Peek(NextItem()).Success)) throw new InputException(last, $"';' is missing after {what}.");
            joined.Append(Take(Piece()) ?? Consume(1));
        }
        return joined.Length > 0 ? joined.Replace("&", "").ToString() : throw new InputException(new(path, line), $"{what} is missing before ';'.");
    }

    /// <summary>The code before #ENDINLINE, in which KPP's comments mean nothing.</summary>
    public string InlineCode(SourceLine opened)
    {
        const string End = "#ENDINLINE";
        int end = text.IndexOf(End, offset, StringComparison.OrdinalIgnoreCase);
        return end >= 0 ? Consume(end + End.Length - offset)[..^End.Length] : throw new InputException(opened, $"this #INLINE has no {End}.");
    }

    /// <summary>A missing symbol belongs to the line on which the one before it stands.</summary>
    public InputException Expected(string what)
    {
        string found = Next is null ? "the end of the file" : Excerpt.Of(Peek(WordPattern()) is { Success: true } word ? word.Value : $"{Next}");
        return new(new(path, lineOfLastSymbol), $"expected {what}, but found {found}{(Where.Line > lineOfLastSymbol ? $" on line {line}" : "")}.");
    }

    void Skip(int length)
    {
        line += text.AsSpan(offset, length).Count('\n');
        offset += length;
    }

    [GeneratedRegex(@"\G[A-Za-z_][A-Za-z_0-9]*")]
    private static partial Regex NamePattern();

    [GeneratedRegex(@"\G[^\s{}#;]+")]
    private static partial Regex WordPattern();

    [GeneratedRegex(@"\G[^\s{#;/]+")]
    private static partial Regex Piece();

    /// <summary>A line that starts another equation or assignment.</summary>
    [GeneratedRegex(@"\G(?:<\w+>|[\w.+\- \t]+=)")]
    private static partial Regex NextItem();
}
