using HpcDg.Cases.Reading.Toml;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>
/// A cursor on one table of a case. Asking for a key makes it known, and notes its value in the case's identity. A reader asks for all of
/// its keys, calls <see cref="Close"/>, and only then compares values, so that a misspelt key is reported before anything that it causes.
/// </summary>
internal sealed class Table(Setting self, CaseIdentity? identity, bool exists = true)
{
    readonly TomlEntries entries = self.Value as TomlEntries ?? throw NotATable(self);
    readonly HashSet<string> known = [];
    string? missing;

    /// <summary>False for a table that the case leaves out, which reads as an empty one.</summary>
    public bool Exists => exists;

    public string Key => self.Key;

    public SourceLine Where => self.Where;

    /// <summary>The keys of a table in which the user chooses them.</summary>
    public IReadOnlyList<string> Keys => entries.Keys;

    public Setting? this[string key] => entries.TryGetValue(key, out TomlNode? node) ? new(KeyOf(key), node) : null;

    public string KeyOf(string key) => Key.Length == 0 ? TomlWriter.Key(key) : $"{Key}.{TomlWriter.Key(key)}";

    public T Read<T>(string key, T fallback, Func<Setting, T> read)
    {
        known.Add(key);
        if (this[key] is not { } setting) return fallback;
        T value = read(setting);
        identity?.Note(setting.Key, value, fallback);
        return value;
    }

    /// <summary>The result means nothing until <see cref="Close"/> has passed.</summary>
    public T Require<T>(string key, Func<Setting, T> read)
    {
        if (this[key] is null) missing ??= key;
        return Read<object?>(key, null, setting => read(setting)) is T value ? value : default!;
    }

    public Table Open(string key)
    {
        known.Add(key);
        return new(this[key] ?? new(KeyOf(key), new(new TomlEntries(), Where)), identity, exists: this[key] is not null);
    }

    /// <summary>For a table that changes the case even when it is empty.</summary>
    public void NoteExistence() => identity?.Note(Key, exists, false);

    public Table With(TomlEntries others) => new(self.With(others), identity, exists);

    /// <summary>Refuses a key that nobody asked for, and then a missing one.</summary>
    /// <param name="except">Keys that will be read afterwards.</param>
    public void Close(params string[] except)
    {
        known.UnionWith(except);
        if (Keys.FirstOrDefault(key => !known.Contains(key)) is { } unknown)
        {
            string place = Key.Length == 0 ? "at the top level" : $"in [{Key}]";
            string suggestion = Spelling.NearMiss(unknown, known) is null && Elsewhere(unknown) is { } home ? home : Spelling.Suggest(unknown, known);
            throw new InputException(entries[unknown].Where, $"unknown key {Excerpt.Of(unknown)} {place}. {suggestion}");
        }
        if (missing is not null) throw Missing(missing);
    }

    /// <summary>Refuses the second of any keys that exclude one another.</summary>
    public void AllowOneOf(params string[] keys)
    {
        if (Keys.Intersect(keys).ToArray() is [var first, var second, ..])
            throw this[second]!.Error($"cannot be given together with {KeyOf(first)}. Remove one of the two.");
    }

    public void Forbid(string key, string reason)
    {
        if (this[key] is { } setting) throw setting.Error($"cannot be given {reason}.");
    }

    public void LimitKeys(int most)
    {
        if (Keys.Count > most) throw this[Keys[most]]!.Error($"is past the limit of {most} entries in [{Key}].");
    }

    public InputException Missing(string key) => Error($"needs the key '{key}'.");

    /// <param name="predicate">The rest of a sentence that starts with the table's name.</param>
    public InputException Error(string predicate) => new(Where, $"[{Key}] {predicate}");

    static InputException NotATable(Setting self) =>
        self.Expected(Schema.KeysOf(self.Key).ToArray() is [_, ..] keys ? $"a table, with keys from {{ {string.Join(", ", keys)} }}" : "a table");

    /// <summary>A key under the wrong header is as common as a misspelt one.</summary>
    string? Elsewhere(string key) => Schema.TablesWith(key, near: Key).Take(3).ToArray() switch
    {
        [] => null,
        [""] => "It belongs at the top level, above the first header.",
        var tables => $"It belongs in {string.Join(" or ", tables.Select(table => table == "" ? "the top level" : $"[{table}]"))}.",
    };
}
