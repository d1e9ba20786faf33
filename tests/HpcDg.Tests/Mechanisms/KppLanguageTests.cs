using HpcDg.Cases;

namespace HpcDg.Tests.Mechanisms;

public class KppLanguageTests : MechanismFixture
{
    const string Values = "\n#INITVALUES A = 2; B = 3; C = 5; M = 7;";

    [Theory]
    [InlineData("<R1> a + hv = 2b + .5 c : 1;", -2, 4, 1)]
    [InlineData("A + A + M = PROD : 1;", -56, 0, 0)]
    [InlineData("2 A = : 1;", -8, 0, 0)]
    [InlineData("PROD = A + M : 3;", 3, 0, 0)]
    [InlineData("A = B - 0.25C : 1;", -2, 2, -0.5)]
    [InlineData("A = -B + 1.5E-1C + 1D1 A : 1;", 18, -2, 0.3)]
    [InlineData("A + 1.5 B = C : 1;", -6, -9, 6)]
    [InlineData("A + 0.5 B = C : 1;", -2, -1, 2)]
    [InlineData("{1.} A {+ O2; #}\n// B = C : 9;\n = B\n + C : 1. {x} E1 // ;\n * 2;; {a},{b}", -40, 40, 40)]
    [InlineData("A = B : 1; #SETFIX a; #SETVAR FIX_SPEC;", -2, 2, 0)]
    [InlineData("A = B : 1;\n#inline F90_INIT\n{ // #DEFVAR\n#endinline\n#LOOKAT A; #CHECKALL\n#DOUBLE ON\n#equations B = C : 1;", -2, -1, 3)]
    public void Equations_mean_what_they_do_in_KPP(string equations, double a, double b, double c)
    {
        Dictionary<string, double> change = Tendencies(Load(Abc + equations + Values));
        Assert.Equal([a, b, c], [change["A"], change["B"], change["C"]], (x, y) => Math.Abs(x - y) < 1e-14);
    }

    [Fact]
    public void A_name_after_a_coefficient_is_no_exponent()
    {
        Dictionary<string, double> change = Tendencies(Load("#DEFVAR D2O; E2; E1X; #EQUATIONS PROD = 2D2O + 3E2 + 0.5E1X : 1;"));
        Assert.Equal([2, 3, 0.5], change.Values);
    }

    [Fact]
    public void Defaults_hold_wherever_they_stand_and_by_the_last_kind_of_a_species()
    {
        Case read = Load(Abc + "PROD = A : C(ind_M) + 10 * FIX(indf_C); #INITVALUES B = 1.D0; ALL_SPEC = 2; FIX_SPEC = 3; #SETFIX C;");
        Assert.Equal([2.0, 1.0], read.Transport.Species.Select(species => species.Initial.Value.Constant.Value));
        Assert.Equal(33, Tendencies(read)["A"]);
    }

    [Fact]
    public void Includes_are_found_beside_either_file_and_the_periodic_table_may_be_absent()
    {
        Folder.Write("sub/model.def", "#INCLUDE atoms.kpp\n#INCLUDE ./m.spc { beside this file }\n#include m.eqn");
        Folder.Write("sub/m.spc", "#INCLUDE atoms\n#DEFVAR A = 2O + N;");
        Folder.Write("m.eqn", "#EQUATIONS\nPROD = A : 4;");
        Case read = Load("#MODEL sub/model\n#LANGUAGE Fortran90\n#INTEGRATOR rosenbrock");
        Assert.Equal(4, Tendencies(read)["A"]);
        Assert.Equal(new(Folder.File("m.eqn"), 2), read.Transport.Reactions[0].Value.Where);
    }

    [Theory]
    [InlineData("A = B : 1\nB = C : 2;", "m.def:4: ';' is missing after the rate.")]
    [InlineData("A = B : 1", "m.def:4: ';' is missing after the rate.")]
    [InlineData("A = B;", "m.def:4: expected '+' or ':' and the rate, but found ';'.")]
    [InlineData("A = B : ;", "m.def:4: the rate is missing")]
    [InlineData("\nA = B +\n D : 1;", "m.def:6: the species 'D' is not declared")]
    [InlineData("A = B : (1 + 2;", "m.def:4: the expression '(1+2' needs ')' at its end.")]
    [InlineData("A = B : 1. / 0;", "m.def:4: the expression '1./0' comes to Infinity.")]
    [InlineData("<R9> A = B : LOG(-TEMP);", "m.def:4: the rate constant of '<R9> A = B' comes to NaN.")]
    [InlineData("\n{ A = B : 1;", "m.def:5: this comment has no closing '}'.")]
    [InlineData("#INLINE F90_INIT\n", "m.def:4: this #INLINE has no #ENDINLINE.")]
    [InlineData("#INITVALUE A = 1;", "m.def:4: unknown command '#INITVALUE'. Did you mean 'INITVALUES'?")]
    [InlineData("#LUMP A + B : C;", "m.def:4: #LUMP is not supported.")]
    [InlineData("#DEFVAR a = IGNORE;", "m.def:4: 'a' is declared already, as 'A' at m.def:1.")]
    [InlineData("#DEFVAR D = IGNORE\nE = IGNORE;", "m.def:4: expected ';' after the species, but found 'E' on line 5.")]
    [InlineData("#DEFVAR E; #EQUATIONS A = 2E+3B : 1;", "m.def:4: 'E+3' may be an exponent or the start of 'E'.")]
    [InlineData("#LOOKATALL\nA = B : 1;", "m.def:5: this line is in no section that takes it.")]
    [InlineData("#INITVALUES CFACTOR = 0;", "m.def:4: CFACTOR must be positive.")]
    [InlineData("A = B : 1; #INITVALUES\nA = Mine();", "m.def:5: this initial value needs inline code, which is never run. Give transport.species.A.initial.")]
    [InlineData("A = B : 1/2; #LANGUAGE Matlab", "m.def:4: whole numbers are divided as in Fortran and C")]
    [InlineData("#INCLUDE none.eqn", "m.def:4: the file 'none.eqn' is neither")]
    [InlineData("#INCLUDE m.def", "m.def:4: a file includes itself: m.def -> m.def.")]
    [InlineData("", "m.def: the mechanism has no #EQUATIONS.")]
    public void A_mistake_gets_its_file_line_and_cause(string text, string message) => Assert.StartsWith(message, Fault(Abc + text));

    [Theory]
    [InlineData("A = B : 3 * (1/2);", "m.def:4: as in Fortran and C")]
    [InlineData("0.5 A = B : 1;", "m.def:4: as in KPP, only the whole part")]
    [InlineData("A = B : 1;\n#FAMILIES PA : A;", "m.def:5: #FAMILIES is passed over")]
    [InlineData("A = B : 1;\n#INLINE F90_INIT\n  TEMP = 1\n  C(ind_A) = 3\n#ENDINLINE", "m.def:7: inline code sets C, but is never run.")]
    public void What_may_surprise_earns_a_note(string text, string note) => Assert.Contains(note, Assert.Single(Load(Abc + text).Notes));

    [Fact]
    public void Nesting_and_includes_are_limited()
    {
        Assert.Contains("nested deeper than the limit", Fault($"{Abc}A = B : {new string('(', 50_000)};"));
        for (int level = 0; level < 30; level++) Folder.Write($"{level}.kpp", $"#INCLUDE {level + 1}.kpp\n#INCLUDE {level + 1}.kpp");
        Folder.Write("30.kpp", "");
        Assert.Contains("past the limit of 1000 files", Fault("#INCLUDE 0.kpp"));
    }
}
