using FloodForecast.Formats.History;

namespace FloodForecast.Formats.Tests.History.Xml;

/// <summary>Invented files in each kind of XML but PI-XML.</summary>
public sealed class XmlFormatTests : HistoryTest
{
    [Fact]
    public void WaterML_1_keeps_its_methods_apart_and_loses_its_gaps()
    {
        Table table = Read(
            """
            <timeSeriesResponse><timeSeries>
              <sourceInfo><siteCode>A1</siteCode><timeZoneInfo><defaultTimeZone zoneOffset="-05:00"/></timeZoneInfo></sourceInfo>
              <variable>
                <variableName>Stage</variableName>
                <unit><unitName>centimetre</unitName><unitAbbreviation>cm</unitAbbreviation><unitCode>47</unitCode></unit>
                <noDataValue>-7</noDataValue>
                <timeScale><unit><unitAbbreviation>min</unitAbbreviation></unit></timeScale>
              </variable>
              <values>
                <value methodCode="1" dateTime="2020-03-01T18:45:00">150</value>
                <value methodCode="1" dateTime="2020-03-01T18:50:00">-7</value>
                <value methodCode="1" dateTime="2020-03-01T18:55:00" censorCode="gt">800</value>
                <value methodCode="1" dateTime="2020-03-01T19:00:00">225</value>
                <value methodCode="2" dateTime="2020-03-02T00:45:00" timeOffset="01:00">300</value>
                <value methodCode="2" dateTime="2020-03-02T09:00:00" dateTimeUTC="2020-03-02T00:00:00">400</value>
              </values>
            </timeSeries></timeSeriesResponse>
            """
        );

        AssertSeries(table.Series[0], "A1_Stage", 1.5, 2.25);
        AssertSeries(table.Series[1], "A1_Stage_2", 3, 4);
    }

    [Fact]
    public void WaterML_2_in_an_envelope_gives_each_point_its_defaults()
    {
        Table table = ReadWaterMl2(
            """
            <defaultPointMetadata><DefaultTVPMeasurementMetadata>
              <quality x:href="http://www.opengis.net/def/waterml/2.0/quality/suspect"/><uom code="[ft_i]"/>
            </DefaultTVPMeasurementMetadata></defaultPointMetadata>
            <point><MeasurementTVP><time>2020-03-02T09:45:00+10:00</time><value>5</value>
              <metadata><TVPMeasurementMetadata><quality x:title="good"/></TVPMeasurementMetadata></metadata>
            </MeasurementTVP></point>
            <point><MeasurementTVP><time>2020-03-02T09:50:00+10:00</time><value>80</value></MeasurementTVP></point>
            <point><MeasurementTVP><time>2020-03-02T10:00:00+10:00</time><value>10</value>
              <metadata><TVPMeasurementMetadata><quality x:title="good"/></TVPMeasurementMetadata></metadata>
            </MeasurementTVP></point>
            """
        );

        AssertSeries(Assert.Single(table.Series), "Alder_level", 5 * Foot, 10 * Foot);
    }

    [Fact]
    public void An_evenly_spaced_series_counts_its_nil_points()
    {
        Table table = ReadWaterMl2(
            """
            <metadata><MeasurementTimeseriesMetadata>
              <baseTime>2020-03-01T23:45:00Z</baseTime><spacing>PT7M30S</spacing>
            </MeasurementTimeseriesMetadata></metadata>
            <point><MeasurementTVP><value>1.5</value></MeasurementTVP></point>
            <point><MeasurementTVP><value x:nil="true"/></MeasurementTVP></point>
            <point><MeasurementTVP><value>2.25</value></MeasurementTVP></point>
            """
        );

        AssertSeries(Assert.Single(table.Series), "Alder_level", 1.5, 2.25);
    }

    [Fact]
    public void Hilltop_counts_from_1940_in_standard_time_and_its_quality_series_is_no_stage()
    {
        // 2 March 2020 is 29,281 days after 1 January 1940, and noon there is midnight in UTC.
        const long Noon = (29_281L * 86_400) + 43_200;

        Table table = Read(
            $"""
            <Hilltop>
              <Measurement SiteName="Alder">
                <DataSource Name="Water Level"><TSType>StdSeries</TSType>
                  <ItemInfo ItemNumber="1"><ItemName>Stage</ItemName><Units>mm</Units></ItemInfo></DataSource>
                <Data DateFormat="mowsecs"><E><T>{Noon - 900}</T><I1>1500</I1></E><Gap/><V>{Noon} 2250</V></Data>
              </Measurement>
              <Measurement SiteName="Alder">
                <DataSource Name="Water Level"><TSType>StdQualSeries</TSType></DataSource>
                <Data DateFormat="mowsecs"><V>{Noon} 600</V></Data>
              </Measurement>
            </Hilltop>
            """
        );

        AssertSeries(Assert.Single(table.Series), "Alder_Stage", 1.5, 2.25);
        Assert.Contains(Notes, note => note.Contains("left out the separate quality codes", StringComparison.Ordinal));
    }

    [Fact]
    public void Each_channel_of_a_Levelogger_has_its_own_unit()
    {
        Table table = Read(
            """
            <Body_xle>
              <Ch1_data_header><Identification>LEVEL</Identification><Unit>cm</Unit></Ch1_data_header>
              <Ch2_data_header><Identification>TEMPERATURE</Identification><Unit>°C</Unit></Ch2_data_header>
              <Data>
                <Log><Date>2020/03/01</Date><Time>23:45:00</Time><ch1>150</ch1><ch2>7</ch2></Log>
                <Log><Date>2020/03/02</Date><Time>00:00:00</Time><ch1>225</ch1><ch2>8</ch2></Log>
              </Data>
            </Body_xle>
            """
        );

        AssertSeries(table.Series[0], "LEVEL", 1.5, 2.25);
        AssertSeries(table.Series[1], "TEMPERATURE", 7, 8);
    }

    [Theory]
    [InlineData(
        "<ExceptionReport><ExceptionText>No such site.</ExceptionText></ExceptionReport>",
        "says: No such site."
    )]
    [InlineData("<timeSeriesResponse><timeSeries>", "the file was cut short")]
    [InlineData("<timeSeriesResponse/>", "WaterML 1 with no readings")]
    public void A_refusal_gives_the_true_cause(string xml, string cause) =>
        Assert.Contains(cause, Refusal(() => Read(xml)));

    private Table ReadWaterMl2(string timeseries) =>
        Read(
            $"""
            <Envelope xmlns:x="urn:x"><Body><OM_Observation>
              <observedProperty x:href="http://example.org/level"/><featureOfInterest x:title="Alder"/>
              <result><MeasurementTimeseries>{timeseries}</MeasurementTimeseries></result>
            </OM_Observation></Body></Envelope>
            """
        );
}
