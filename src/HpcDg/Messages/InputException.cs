namespace HpcDg.Messages;

/// <summary>Bad input, found before any step. The message is all that the user sees: what is wrong, where, and what to do.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    public InputException(SourceLine where, string cause) : this($"{where}: {cause}")
    {
    }
}
