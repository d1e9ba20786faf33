using System.Text.RegularExpressions;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Mechanisms;

/// <summary>Reads the items of #DEFVAR, #DEFFIX, #SETVAR, #SETFIX and #INITVALUES, one in each call.</summary>
internal sealed partial class SpeciesSections
{
    const int LongestName = 100;

    readonly OrderedDictionary<string, DeclaredSpecies> declared = new(StringComparer.OrdinalIgnoreCase);
    readonly HashSet<string> initialized = [];
    double variableDefault, fixedDefault;

    public double Factor { get; private set; } = 1;

    /// <summary>A default holds for the species without a value of their own, wherever it stands, and by their kind in the end.</summary>
    public IReadOnlyList<DeclaredSpecies> All =>
    [
        .. declared.Values.Select(species =>
            initialized.Contains(species.Name) ? species : species with { Initial = species.IsFixed ? fixedDefault : variableDefault }),
    ];

    public static bool IsDummy(string name) => name.ToUpper() is "HV" or "PROD";

    public bool Knows(string name) => declared.ContainsKey(name) || IsDummy(name);

    public DeclaredSpecies Find(string name, SourceLine where) => declared.GetValueOrDefault(name) ?? throw new InputException(
        where, $"the species {Excerpt.Of(name)} is not declared by an earlier #DEFVAR or #DEFFIX. " + (declared.Count > 0
            ? Spelling.Suggest(name, declared.Keys)
            : "Name the file that includes both the species and the equations, usually a .def file."));

    public void Declare(KppScanner file, bool isFixed)
    {
        SourceLine where = file.Where;
        // Exports of the Master Chemical Mechanism may start with "= IGNORE;".
        string? name = file.Next == '=' ? null : file.Name() ?? throw new InputException(where, $"{Excerpt.Of(file.Word() ?? $"{file.Next}")} is no name.");
        for (char before = '='; file.Take(before); before = '+')
        {
            file.Take(Count());
            if (file.Name() is null) throw file.Expected("an atom, or IGNORE");
        }
        if (!file.Take(';')) throw file.Expected("';' after the species");
        if (name is null) return;
        if (IsDummy(name)) throw new InputException(where, $"'{name}' is a dummy species, and cannot be declared.");
        if (name.Length > LongestName || declared.Count == Mechanism.MostSpecies)
            throw new InputException(where, $"this is past the limit of {Mechanism.MostSpecies} species, or of {LongestName} characters in a name.");
        if (!declared.TryAdd(name, new(name, isFixed, 0, where)))
            throw new InputException(where, $"'{name}' is declared already, as '{declared[name].Name}' at {declared[name].Where}.");
    }

    public void Move(KppScanner file, bool isFixed)
    {
        SourceLine where = file.Where;
        string name = file.Name() ?? throw file.Expected("a species");
        if (!file.Take(';')) throw file.Expected("';' after the species");
        DeclaredSpecies[] moved = name.ToUpper() switch
        {
            "ALL_SPEC" => [.. declared.Values],
            "VAR_SPEC" => [.. declared.Values.Where(species => !species.IsFixed)],
            "FIX_SPEC" => [.. declared.Values.Where(species => species.IsFixed)],
            _ => [Find(name, where)],
        };
        foreach (DeclaredSpecies species in moved) declared[species.Name] = species with { IsFixed = isFixed };
    }

    public void Initialize(KppScanner file, Action<SourceLine, string> note)
    {
        SourceLine where = file.Where;
        string name = file.Name() ?? throw file.Expected("a species");
        if (!file.Take('=')) throw file.Expected($"'=' after {Excerpt.Of(name)}");
        double? value = new RateGrammar(file.Expression("the value"), where, [], note).Read().Constant;
        double Number() => value ?? throw new InputException(where, $"{name} must be a number.");

        switch (name.ToUpper())
        {
            case "CFACTOR": Factor = Number() > 0 ? Number() : throw new InputException(where, $"{name} must be positive."); break;
            case "ALL_SPEC": variableDefault = fixedDefault = Number(); break;
            case "VAR_SPEC": variableDefault = Number(); break;
            case "FIX_SPEC": fixedDefault = Number(); break;
            default:
                DeclaredSpecies species = Find(name, where);
                declared[name] = species with { Initial = value, Where = where };
                initialized.Add(species.Name);
                break;
        }
    }

    [GeneratedRegex(@"\G[0-9.]+")]
    private static partial Regex Count();
}
