using System.Text.RegularExpressions;
using HpcDg.Messages;
using HpcDg.Physics;
using HpcDg.Text;

namespace HpcDg.Mechanisms;

/// <summary>Reads the language of the Kinetic PreProcessor, versions 2 and 3 (kpp.readthedocs.io, "Input for KPP").</summary>
internal sealed partial class KppReader
{
    /// <summary>These steer only the code that KPP writes, what that prints, and checks.</summary>
    static readonly string[] PassedOver =
    [
        "ATOMS", "AUTOREDUCE", "CHECK", "CHECKALL", "DECLARE", "DOUBLE", "DRIVER", "DUMMYINDEX", "EQNTAGS", "FUNCTION", "GRAPH", "HESSIAN",
        "INITIALIZE", "INTEGRATOR", "INTFILE", "JACOBIAN", "LOOKAT", "LOOKATALL", "MEX", "MINVERSION", "MONITOR", "REORDER", "RUN", "SPARSEDATA",
        "STOICMAT", "TRANSPORT", "TRANSPORTALL", "UPPERCASEF90", "USES", "WRFCONFORM", "WRITE_ATM", "WRITE_MAT", "WRITE_OPT", "WRITE_SPC",
        "XGRID", "YGRID", "ZGRID",
    ];

    readonly KppFiles files;
    readonly SpeciesSections species = new();
    readonly List<Reaction> reactions = [];
    readonly Dictionary<string, Reference> references = [];
    readonly HashSet<string> inlineFunctions = new(StringComparer.OrdinalIgnoreCase);
    readonly OrderedDictionary<string, SourceLine> notes = [];
    readonly Dictionary<string, Action<KppScanner, SourceLine>> commands;

    /// <summary>Reads one item of the section in force.</summary>
    Action<KppScanner> section = PassOver;

    bool isMatlab;

    KppReader(KppFiles files)
    {
        this.files = files;
        commands = new(StringComparer.OrdinalIgnoreCase)
        {
            ["INCLUDE"] = (file, where) => files.Include(FileName(file), where),
            ["MODEL"] = (file, where) => files.Include(FileName(file) is var name && Path.HasExtension(name) ? name : $"{name}.def", where),
            ["DEFVAR"] = Section(file => species.Declare(file, isFixed: false)),
            ["DEFFIX"] = Section(file => species.Declare(file, isFixed: true)),
            ["SETVAR"] = Section(file => species.Move(file, isFixed: false)),
            ["SETFIX"] = Section(file => species.Move(file, isFixed: true)),
            ["INITVALUES"] = Section(file => species.Initialize(file, Note)),
            ["EQUATIONS"] = Section(ReadEquation),
            ["INLINE"] = SkipInline,
            ["LANGUAGE"] = (file, _) => (isMatlab, section) = (file.Word()?.ToUpper() == "MATLAB", PassOver),
            ["FAMILIES"] = (_, where) => Omit(where, "#FAMILIES is passed over: production and loss are not tallied."),
            ["FLUX"] = Switch("#FLUX is passed over: the turnover of each reaction is not tallied."),
            ["STOCHASTIC"] = Switch("#STOCHASTIC is passed over: the deterministic rate equations are solved."),
            ["LUMP"] = (_, where) => throw new InputException(where, "#LUMP is not supported. Write the equations with the lumped species."),
        };
        (commands["DEFRAD"], commands["SETRAD"], commands["USE"]) = (commands["DEFVAR"], commands["SETVAR"], commands["LANGUAGE"]);
        foreach (string name in PassedOver) commands[name] = Section(PassOver);
    }

    public static Mechanism Read(string path, SourceLine namedAt) => new KppReader(new(path, namedAt)).Read(path);

    Mechanism Read(string path)
    {
        while (files.Current is { } file)
        {
            SourceLine where = file.Where;
            if (file.Take('#')) Command(file, where);
            else if (file.Take(Leftovers()) is null) section(file);
        }
        if (reactions.Count == 0)
            throw new InputException(new(path), "the mechanism has no #EQUATIONS. Name the file that includes the others, usually a .def file.");
        if (isMatlab && notes.TryGetValue(RateGrammar.Truncation, out SourceLine quotient))
            throw new InputException(quotient, "whole numbers are divided as in Fortran and C, and not as in Matlab. Give one a decimal point.");
        return new(species.All, reactions, species.Factor, references, inlineFunctions, [.. notes.Select(note => $"{note.Value}: {note.Key}")]);
    }

    void Command(KppScanner file, SourceLine where)
    {
        string name = file.Name() ?? throw file.Expected("a command after '#'");
        if (commands.TryGetValue(name, out var command)) command(file, where);
        else if (name.Equals("ENDINLINE", StringComparison.OrdinalIgnoreCase)) throw new InputException(where, "this #ENDINLINE has no #INLINE.");
        else throw new InputException(where, $"unknown command {Excerpt.Of($"#{name}")}. {Spelling.Suggest(name, commands.Keys)}");
    }

    Action<KppScanner, SourceLine> Section(Action<KppScanner> item) => (_, _) => section = item;

    Action<KppScanner, SourceLine> Switch(string noteIfOn) => (file, where) =>
    {
        section = PassOver;
        if (file.Word()?.ToUpper() == "ON") Note(where, noteIfOn);
    };

    void Omit(SourceLine where, string note)
    {
        section = PassOver;
        Note(where, note);
    }

    void Note(SourceLine where, string text) => notes.TryAdd(text, where);

    void ReadEquation(KppScanner file)
    {
        if (reactions.Count == Mechanism.MostReactions)
            throw new InputException(file.Where, $"this equation is past the limit of {Mechanism.MostReactions}.");
        reactions.Add(new EquationGrammar(file, species, Note).Read(references));
    }

    /// <summary>The code is searched only for signs that the mechanism means something else without it.</summary>
    void SkipInline(KppScanner file, SourceLine where)
    {
        string code = file.InlineCode(where);
        inlineFunctions.UnionWith(FunctionHeading().Matches(code).Select(match => match.Groups["name"].Value));
        if (Assignment().Match(code) is { Success: true } set)
        {
            SourceLine line = where with { Line = where.Line + code.AsSpan(0, set.Index).Count('\n') };
            Note(line, $"inline code sets {set.Groups["name"].Value.ToUpper()}, but is never run. Make the same change in the case.");
        }
        section = PassOver;
    }

    static string FileName(KppScanner file) => file.Word() ?? throw file.Expected("the name of a file");

    /// <summary>KPP skips stray text too, but an equation or a value must not be lost that way.</summary>
    static void PassOver(KppScanner file)
    {
        SourceLine where = file.Where;
        if ((file.Word() ?? file.Consume(1)).Contains('='))
            throw new InputException(where, "this line is in no section that takes it. Put #DEFVAR, #DEFFIX, #EQUATIONS or #INITVALUES before it.");
    }

    /// <summary>KPP skips these between two items, and mechanisms of GEOS-Chem and WRF-Chem rely on it.</summary>
    [GeneratedRegex(@"\G[;,)}]")]
    private static partial Regex Leftovers();

    [GeneratedRegex(
        @"^(?:[^!%/\n]*\bfunction[ \t]+(?:[\[\]\w]+[ \t]*=[ \t]*)?|[ \t]*(?:double|float|KPP_REAL)[ \t]+)(?<name>\w+)[ \t]*\(",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex FunctionHeading();

    [GeneratedRegex(
        @"^[ \t]*(?:(?<name>SUN|CFACTOR)|(?<name>RCONST|C|VAR|FIX)[ \t]*[(\[][\w :]*[)\]])[ \t]*=", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex Assignment();
}
