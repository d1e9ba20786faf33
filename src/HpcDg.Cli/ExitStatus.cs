namespace HpcDg.Cli;

internal static class ExitStatus
{
    public const int BadInput = 2;
    public const int RunFailed = 3;
    public const int Stopped = 4;
}
