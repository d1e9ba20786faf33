// Runs one scenario on every rank: HpcDg.Ranks CLASS.METHOD [ARGUMENT]...
// A scenario is a public static method that takes the communicator and then one string for each argument.
using System.Reflection;
using HpcDg.Parallel;

Communicator ranks = Launcher.Join();
try
{
    string[] name = args[0].Split('.');
    MethodInfo scenario = Type.GetType($"HpcDg.Ranks.{name[0]}")?.GetMethod(name[1]) ?? throw new MissingMethodException(args[0]);
    scenario.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [ranks, .. args[1..]], null);
    ranks.Leave();
}
catch (Exception failure)
{
    Console.Error.WriteLine($"Rank {ranks.Rank}: {failure}");
    ranks.Abort(1);
}
