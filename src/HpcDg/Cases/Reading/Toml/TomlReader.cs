using HpcDg.Messages;
using HpcDg.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace HpcDg.Cases.Reading.Toml;

/// <summary>Turns Tomlyn's syntax tree, which alone knows lines, into a tree of <see cref="TomlNode"/>.</summary>
/// <param name="placeOfLine">The place of a line of the text, counted from 1.</param>
internal sealed class TomlReader(Func<int, SourceLine> placeOfLine)
{
    /// <summary>The limit on arrays and inline tables inside one another, and on the parts of a dotted key.</summary>
    public const int DeepestNesting = 16;

    static readonly TomlSerializerOptions Options = new() { MaxDepth = DeepestNesting + 1 };

    /// <summary>The tables that a header or braces have defined, as against those that a longer key implies.</summary>
    readonly Dictionary<TomlEntries, SourceLine> defined = [];

    public TomlEntries Read(string text)
    {
        DocumentSyntax document = Parse(text);
        TomlEntries root = [];
        AddAll(root, document.KeyValues);
        foreach (TableSyntaxBase header in document.Tables)
        {
            SourceLine where = Place(header.Name!);
            string[] path = PathOf(header.Name!);
            if (header is TableArraySyntax)
                throw new InputException(where, "a case has no [[lists of tables]]. Give each table a name in single brackets.");
            TomlEntries table = Descend(root, path, where);
            if (!defined.TryAdd(table, where))
                throw new InputException(where, $"[{TomlWriter.Key(path)}] is already defined at {defined[table]}. Merge the two.");
            AddAll(table, header.Items);
        }
        return root;
    }

    DocumentSyntax Parse(string text)
    {
        var lexer = TomlLexer.Create(text, new TomlLexerOptions { DecodeScalars = true });
        DocumentSyntax document;
        try
        {
            // Tomlyn's validation grows with the square of a key's length. Clashes are found as the tree is built.
            document = SyntaxParser.Parse(lexer, Options, validate: false);
        }
        catch (TomlException)
        {
            // The exception has no place, but the lexer goes on from where the parser gave up.
            int reached = lexer.MoveNext() ? lexer.CurrentSpan.Start.Line + 1 : 0;
            throw new InputException(placeOfLine(reached), $"brackets are nested past the limit of {DeepestNesting}.");
        }
        if (document.Diagnostics.Where(found => found.Kind == DiagnosticMessageKind.Error).MinBy(Line) is not { } error) return document;
        string line = text.Split('\n').ElementAtOrDefault(Line(error) - 1) ?? "";
        string cause = $"{Excerpt.Of(line.Trim())} is not valid TOML. {Advice(line, error)} The parser says: {Excerpt.Of(error.Message)}.";
        throw new InputException(placeOfLine(Line(error)), cause);
    }

    static int Line(DiagnosticMessage message) => message.Span.Start.Line + 1;

    static string Advice(string line, DiagnosticMessage error) =>
        line.AsSpan().ContainsAny("\u201C\u201D\u2018\u2019\u00A0") ? "Use straight quotes and plain spaces."
        : line.Contains('\\') ? "Write a path with '/', or in single quotes."
        : error.Message.Contains("closing") ? "Look for a missing bracket, comma or quote here or above."
        : "Formulas and words go in quotes, and numbers are written as 0.5 or 5e-1.";

    void AddAll(TomlEntries table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            SourceLine where = Place(pair.Key!);
            string[] path = PathOf(pair.Key!);
            TomlEntries parent = Descend(table, path[..^1], where);
            if (!parent.TryAdd(path[^1], Convert(pair.Value, where)))
                throw new InputException(where, $"{Excerpt.Of(path[^1])} is already set at {parent[path[^1]].Where}. Remove one.");
        }
    }

    TomlNode Convert(ValueSyntax? syntax, SourceLine where) => new(
        syntax switch
        {
            BooleanValueSyntax boolean => boolean.Value,
            IntegerValueSyntax integer => integer.Value,
            FloatValueSyntax number => number.Value,
            StringValueSyntax text => text.Value ?? "",
            ArraySyntax list => list.Items.Select(item => Convert(item.Value, Place(item))).ToArray(),
            InlineTableSyntax table => Inline(table, where),
            DateTimeValueSyntax date => new TomlDate(date.Token?.Text ?? ""),
            _ => throw new InputException(where, "a value is missing."),
        },
        where);

    TomlEntries Inline(InlineTableSyntax syntax, SourceLine where)
    {
        TomlEntries table = [];
        defined[table] = where;
        AddAll(table, syntax.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>());
        return table;
    }

    static TomlEntries Descend(TomlEntries table, string[] path, SourceLine where)
    {
        foreach (string key in path)
        {
            table.TryAdd(key, new(new TomlEntries(), where));
            table = table[key].Value as TomlEntries
                ?? throw new InputException(where, $"{Excerpt.Of(key)} is already set at {table[key].Where}, and not as a table.");
        }
        return table;
    }

    string[] PathOf(KeySyntax key) => key.DotKeys.ChildrenCount < DeepestNesting
        ? [NameOf(key.Key), .. key.DotKeys.Select(part => NameOf(part.Key))]
        : throw new InputException(Place(key), $"a dotted key has more parts than the limit of {DeepestNesting}.");

    static string NameOf(BareKeyOrStringValueSyntax? part) =>
        (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? "";

    SourceLine Place(SyntaxNode syntax) => placeOfLine(syntax.Span.Start.Line + 1);
}
