namespace Foothold.Formats.Tables;

/// <summary>The numbers that a column may hold, ends included.</summary>
/// <param name="Cure">What to tell the user about any other.</param>
internal sealed record Measure(double Least, double Most, string Cure)
{
    public bool IsMoney { get; init; }

    /// <summary>Whether "5%" may stand for 0.05.</summary>
    public bool IsShare { get; init; }

    public bool Allows(string? symbol) => symbol is null || (symbol == "%" ? IsShare : IsMoney);
}
