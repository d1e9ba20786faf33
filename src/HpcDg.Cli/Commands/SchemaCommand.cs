using System.CommandLine;
using HpcDg.Cases.Reading;

namespace HpcDg.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create()
    {
        var command = new Command("schema", "Print the JSON Schema of a case, by which an editor completes, explains and checks its keys.");
        command.SetAction(line => line.InvocationConfiguration.Output.Write(Schema.Text));
        return command;
    }
}
