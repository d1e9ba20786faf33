namespace HpcDg.Messages;

/// <summary>A run that cannot go on although its input was valid. The message is all that the user sees.</summary>
internal sealed class RunFailedException(string message) : Exception(message);
