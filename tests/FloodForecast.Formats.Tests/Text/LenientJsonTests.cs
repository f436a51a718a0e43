using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Tests.Text;

public class LenientJsonTests
{
    [Theory]
    [InlineData("[NaN,nan,-nan,NAN,1]", "[null,null,null,null,1]")]
    [InlineData("""{"a":-Infinity,"b":+inf,"c":null}""", """{"a":null,"b":null,"c":null}""")]
    [InlineData("""{"NaN":"a \" nan \\","b":nan}""", """{"NaN":"a \" nan \\","b":null}""")]
    [InlineData("[banana,1nan,info]", "[banana,1nan,info]")]
    [InlineData("[\"nan\\", "[\"nan\\")]
    public void OnlyABareNumberThatIsNotFiniteBecomesNull(string json, string expected) =>
        Assert.Equal(expected, LenientJson.Mend(json));
}
