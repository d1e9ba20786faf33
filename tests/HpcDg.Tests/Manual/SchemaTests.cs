using HpcDg.Cases.Reading;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Manual;

public class SchemaTests
{
    const string Kept = "src/HpcDg/Cases/Reading/case.schema.json";

    public const string Remedy = $"Then write {Kept} anew, and commit it: HPCDG_PIN=1 scripts/test --filter SchemaTests";

    [Fact]
    public void The_schema_is_that_of_the_manual()
    {
        if (Environment.GetEnvironmentVariable("HPCDG_PIN") == "1") File.WriteAllText(Repository.File(Kept), CaseSchema.Text());
        else Assert.True(Schema.Text == CaseSchema.Text(), $"The keys in docs/case-file.md have changed. Check them. {Remedy}");
    }

    [Fact]
    public void A_real_validator_accepts_every_case_and_rejects_mistakes()
    {
        using var folder = new TemporaryFolder();
        string[] folders = [Repository.File("cases"), Repository.File("scripts"), Repository.File("src/HpcDg.Cli/Templates")];
        string script = Repository.File("tests/HpcDg.Tests/Manual/validate_cases.py");
        Command.Run("/usr/bin/python3", [script, folder.Write("schema.json", CaseSchema.Text()), .. folders]).Expect(0);
    }
}
