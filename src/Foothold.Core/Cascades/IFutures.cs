namespace Foothold.Core.Cascades;

/// <summary>
/// A numbered series of possible futures. An answer depends on the arguments alone, so plans that are compared
/// on one sample meet the same luck, and only occupied patches need be asked about. Safe for many threads.
/// </summary>
internal interface IFutures
{
    /// <summary>
    /// Finds where a patch that is occupied in <c>year - 1</c> has live links to; itself, if it survives.
    /// </summary>
    /// <param name="sample">From 0.</param>
    /// <param name="year">From 1.</param>
    /// <param name="targets">Receives distinct patches. Has room for every patch of the landscape.</param>
    /// <returns>How many were written.</returns>
    int Spread(int sample, int year, int patch, Span<int> targets);
}
