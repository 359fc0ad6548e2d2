namespace Foothold;

/// <summary>
/// A stochastic program's run ended without both a feasible solution and a bound. A landscape always has both.
/// </summary>
public sealed class NoAnswerException : Exception
{
    internal NoAnswerException(string message)
        : base(message) { }
}
