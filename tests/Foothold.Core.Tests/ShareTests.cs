namespace Foothold.Core.Tests;

public sealed class ShareTests
{
    [Theory]
    [InlineData("1%", 0.01)]
    [InlineData(" 2.5 % ", 0.025)]
    [InlineData("10%%", 0.1)]
    [InlineData("0.01", 0.01)]
    [InlineData("%", null)]
    [InlineData("1,5%", null)]
    [InlineData("NaN", null)]
    [InlineData("1e999%", null)]
    public void Parse_ReadsAPercentageOrAFraction_AndNothingElse(string text, double? share) =>
        Assert.Equal(share, Share.Parse(text));
}
