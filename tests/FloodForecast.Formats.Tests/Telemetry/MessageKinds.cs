namespace FloodForecast.Formats.Tests.Telemetry;

/// <summary>
/// Invented messages in the forms that loggers use, each after its gauge's keys. <c>@0</c> and <c>@1</c> stand for the
/// seconds from 1970 to 00:00 and 00:15 on 14 March 2026.
/// </summary>
public static class MessageKinds
{
    /// <summary>With the time, the value and the flag of each reading.</summary>
    public static TheoryData<string, string, string> Read =>
        new()
        {
            { "", """{"time":@0,"stage":"125 cm"}""", "00:00 1.25 ok" },
            { "", """{"time":@0,"stage":"1,25"}""", "00:00 1.25 ok" },
            { "scale: 0.001, sensor_height: 4", """{"time":@0,"stage":"2750 mm"}""", "00:00 1.25 ok" },
            { "unit: mm, scale: 1.1, sensor_height: 4m", """{"time":@0,"stage":"2500 mm"}""", "00:00 1.25 ok" },
            { "scale: 2, sensor_height: 4", """{"time":@0,"stage":"137.5cm"}""", "00:00 1.25 ok" },
            { "scale: 0.25, offset: -1", """{"time":@0,"stage":"9 mA"}""", "00:00 1.25 ok" },
            { "", """{"time":@0,"stage":125,"unit":"cm"}""", "00:00 1.25 ok" },
            {
                "scale: 0.01, payload: { value: value }",
                """{"time":@0,"value":125,"unit":"cm","rssi":-80}""",
                "00:00 1.25 ok"
            },
            { "measures: rain", """{"time":@0,"rain":"0.5 in"}""", "00:00 12.7 ok" },
            { "measures: rain, reports: intensities", """{"time":@0,"rain":"4 mm/h"}""", "00:00 4 ok" },
            { "measures: rain, payload: { missing: 255 }", """{"time":@0,"rain":255}""", "00:00 255 range" },
            { "measures: discharge", """{"time":@0,"discharge":"1250 l/s"}""", "00:00 1.25 ok" },
            {
                "measures: discharge, payload: { missing: [1, 88] }",
                """{"time":@0,"discharge":88}""",
                "00:00 88 range"
            },
            { "measures: discharge", """{"time":@0,"discharge":3,"quality":"Bad"}""", "00:00 3 bad" },
            { "unit: mm, payload: { missing: 6553 }", """{"time":@0,"stage":6553}""", "00:00 6.553 range" },
            { "unit: mm", """{"time":@0,"stage":999999}""", "00:00 999.999 range" },
            { "unit: mm, sensor_height: 4m", """{"time":@0,"stage":21}""", "00:00 3.979 ok" },
            { "payload: { value: v }", """{"time":@0,"v":2,"valid":false}""", "00:00 2 bad" },
            { "", """{"time":@0,"stage":2,"valid":0}""", "00:00 2 bad" },
            { "", """{"time":@0,"stage":2,"stage_quality":"Bad_NotConnected"}""", "00:00 2 bad" },
            { "", """{"time":@0,"stage":2,"stage_status":"fault"}""", "00:00 2 bad" },
            { "", """{"time":@0,"stage":2,"q":"Bad_NotConnected"}""", "00:00 2 bad" },
            { "", """{"time":@0,"stage":2,"q":0,"error":0,"status":"alarm"}""", "00:00 2 ok" },
            { "", """{"time":@0,"stage":125,"battery":3.6,"id":"17","unit":"cm"}""", "00:00 1.25 ok" },
            {
                "",
                """{"time":@0,"stage":1.25,"q":35.2,"error":1,"signal_quality":"bad","status":"battery fault"}""",
                "00:00 1.25 ok"
            },
            { "payload: { quality: none }", """{"time":@0,"stage":1.25,"q":false}""", "00:00 1.25 ok" },
            {
                "payload: { quality: q, good: [192, 216] }",
                """[{"time":@0,"stage":1.25,"q":192},{"time":@1,"stage":2,"q":24}]""",
                "00:00 1.25 ok, 00:15 2 bad"
            },
            { "", """{"date":"2026-03-14","time":"06:15","stage":1.25}""", "06:15 1.25 ok" },
            { "payload: { time: date }", """{"date":"14.03.2026","time":"06:15:00","stage":1.25}""", "06:15 1.25 ok" },
            { "payload: { time: [d, c] }", """{"d":20260314,"c":615,"stage":1.25}""", "06:15 1.25 ok" },
            { "payload: { date_order: mdy }", """{"time":"03/14/2026 6:15 AM","stage":1.25}""", "06:15 1.25 ok" },
            { "", "{\"time\":@0,\"stage\":1.25}\n{\"time\":@1,\"stage\":1.3}", "00:00 1.25 ok, 00:15 1.3 ok" },
            {
                "unit: cm, time_zone: Europe/Berlin, payload: { value: '*.Distance' }",
                """{"Time":"2026-03-14T01:00:00","SR04":{"Distance":125}}""",
                "00:00 1.25 ok"
            },
            {
                "payload: { value: 'params.input:100.xpercent', time: params.ts }",
                """{"params":{"ts":@0.00,"input:100":{"xpercent":1.25}}}""",
                "00:00 1.25 ok"
            },
            {
                "device: B, payload: { items: '*[*]', value: values.level }",
                """{"A":[{"ts":@0000,"values":{"level":9}}],"B":[{"ts":@0000,"values":{"level":1.25}}]}""",
                "00:00 1.25 ok"
            },
            {
                "payload: { items: data }",
                """{"data":{"@0":1.25,"2026-03-14T00:15Z":1.3}}""",
                "00:00 1.25 ok, 00:15 1.3 ok"
            },
            {
                "payload: { items: data, value: 'vals[1]' }",
                """{"head":{},"data":[{"time":"2026-03-14T00:00:00","no":0,"vals":["NAN",1.25]}]}""",
                "00:00 1.25 ok"
            },
            {
                "payload: { items: body.rows, value: h }",
                """{"body":"{\"rows\":[{\"ts\":@0,\"h\":1.25,\"t\":NaN}]}"}""",
                "00:00 1.25 ok"
            },
            {
                "",
                """{"time":@1,"stage":1.3,"history":[{"timestamp":@0,"stage":1.25}]}""",
                "00:00 1.25 ok, 00:15 1.3 ok"
            },
            {
                "payload: { history: none }",
                """{"time":@0,"stage":1.25,"history":[{"timestamp":@1,"stage":9}]}""",
                "00:00 1.25 ok"
            },
            {
                "payload: { history: log }",
                """{"time":@1,"stage":1.3,"log":[{"time":@0,"stage":1.25}]}""",
                "00:00 1.25 ok, 00:15 1.3 ok"
            },
            { "", """{"time":@0,"stage":1.25,"battery":3.6,"1":[0,"1970/01/01 00:00:00"]}""", "00:00 1.25 ok" },
            {
                "payload: { history: { items: '*', value: '[1]' } }",
                """{"time":@1,"stage":1.3,"mA":7,"1":[6,1.25,"2026/03/14 00:00:00"]}""",
                "00:00 1.25 ok, 00:15 1.3 ok"
            },
            {
                "payload: { history: { items: DATALOG, value: '[0]' } }",
                """{"DATALOG":"[1.25,False,2026-03-14 00:00:00],[1.3,False,2026-03-14 00:15:00],"}""",
                "00:00 1.25 ok, 00:15 1.3 ok"
            },
            {
                "measures: rain, reports: totals",
                """{"time":@1,"rain":1.3,"history":[{"time":@0,"rain":1.25}]}""",
                "00:00 1.25 ok, 00:15 1.3 ok"
            },
            {
                "payload: { format: chirpstack, items: log, value: h }",
                """{"time":"2026-03-14T05:00Z","object":{"log":[{"timestamp":@0,"h":1.25}]}}""",
                "00:00 1.25 ok"
            },
            { "payload: { format: csv }", "[2026-03-14 00:00:00],1.25", "00:00 1.25 ok" },
            { "payload: { format: csv }", "[@0,1.25]", "00:00 1.25 ok" },
            { "payload: { format: csv, device: 1, time: 2, value: 3 }", "{town},@0,1.25", "00:00 1.25 ok" },
            { "payload: { format: csv }", "\"@0,1.25\"", "00:00 1.25 ok" },
            { "payload: { format: csv }", "@0;1,250", "00:00 1.25 ok" },
            { "payload: { format: csv, value: 3 }", """@0,"Weir; left bank, upper",1.25""", "00:00 1.25 ok" },
            { "payload: { format: csv, value: 3 }", "06:15,14.03.2026,1.25", "06:15 1.25 ok" },
            { "payload: { format: csv, time: [3, 1] }", "061500,1.25,20260314", "06:15 1.25 ok" },
            {
                "payload: { format: csv }",
                "time,level,quality\n@0,1.25,good\n@1,2,suspect",
                "00:00 1.25 ok, 00:15 2 bad"
            },
            {
                "payload: { format: line-protocol, value: level }",
                "# a comment\nlogger batt=12 @0\nriver level=1.25 @0\r\nriver level=1.3,t=nan @1000",
                "00:00 1.25 ok, 00:15 1.3 ok"
            },
            {
                "payload: { format: line-protocol, value: level }",
                "river,unit=cm,quality=bad level=125i @0",
                "00:00 1.25 bad"
            },
            { "payload: { format: line-protocol, value: level }", "river level=1.25", "12:00 1.25 stamped" },
            {
                "device: b, payload: { format: line-protocol, value: river.level, device: site }",
                "river,site=a level=9 @0\ntank,site=b level=8 @0\nriver,site=b level=1.25 @0",
                "00:00 1.25 ok"
            },
        };

    /// <summary>With words from the note on what was left.</summary>
    public static TheoryData<string, string, string> Noted =>
        new()
        {
            { "payload: { format: csv }", "2026-03-14,1.25,06:15", "write 'time: [1, 3]'" },
            { "payload: { format: csv, value: 3 }", "20260314,0615,1.25", "write 'time: [1, 2]'" },
            { "payload: { format: csv }", "@0,1.25,BAD", "Write 'quality: 3'" },
            { "payload: { format: csv }", "46095.25,1.25", "dated before 1973" },
            { "payload: { time: day }", """{"day":"2026-03-14","at":"06:15","stage":1.25}""", "dated midnight" },
            { "", """{"time":@0,"stage":1.25,"quality":24}""", "list the good ones with 'good'" },
            { "payload: { quality: qq }", """{"time":@0,"stage":1.25,"q":false}""", "nothing at 'qq'" },
            { "", """{"time":@0,"stage":125,"rain":3,"unit":"cm"}""", "names the unit 'cm'" },
            { "", """{"time":@0,"stage":1.25,"forecast":[{"time":@1,"stage":9}]}""", "history: 'forecast'" },
            {
                "",
                """{"time":@1,"stage":1.3,"temp":7,"1":[6,"2026/03/14 00:00:00"]}""",
                "history: { items: '*', value: PATH }"
            },
            { "", """{"time":@1,"stage":1.3,"DATALOG":"[1.25,False,2026-03-14 00:00:00],"}""", "items: 'DATALOG'" },
            { "measures: rain", """{"time":@1,"rain":1,"history":[{"time":@0,"rain":2}]}""", "would count twice" },
            {
                "payload: { items: log }",
                """{"time":@1,"stage":1.3,"log":[{"time":@0,"stage":1.25}]}""",
                "'history' in place of 'items'"
            },
        };

    /// <summary>Where a member may or may not be about the value: the reading, and words from the note.</summary>
    public static TheoryData<string, string, string, string> Doubted =>
        new()
        {
            { "", """ "stage":5,"status":"error" """, "5 bad", "flagged bad for its 'status'" },
            { "", """ "stage":5,"error":true """, "5 bad", "flagged bad for its 'error'" },
            { "", """ "stage":5,"status":"rate" """, "5 ok", "its 'status' may say" },
            { "", """ "stage":5,"pump":1,"fault":true """, "5 ok", "its 'fault' may say" },
            { "", """ "stage":5,"qc":false """, "5 ok", "its 'qc' may say" },
            { "", """ "stage":5,"Q":"out of range" """, "5 ok", "its 'Q' may say" },
            { "", """ "stage":5,"rain":"2.5","unit":"mm" """, "5 ok", "'mm', which is not used" },
            { "", """ "stage":5,"rain":null,"unit":"mm" """, "5 ok", "'mm', which is not used" },
            { "scale: 0.001", """ "stage":5000,"unit":"cm" """, "5 ok", "'cm', which is not used" },
            { "scale: 0.0005", """ "stage":10000,"unit":"mm" """, "5 ok", "'mm', which is not used" },
            { "unit: cm", """ "stage":5000,"unit":"mm" """, "5 ok", "in place of the gauge's" },
        };

    /// <summary>With words from the fault.</summary>
    public static TheoryData<string, string, string> Refused =>
        new()
        {
            { "", """{"time":@0,"stage":"Invalid Reading"}""", "is not a number" },
            { "", """{"time":@0,"stage":"unavailable"}""", "a mark for no value" },
            { "", """{"time":@0,"stage":"1,250"}""", "may group thousands" },
            { "", """{"time":@0,"stage":"12.4 mA"}""", "a 'scale' that converts it" },
            { "", """{"time":@0,"stage":"3 l/s"}""", "not one of length" },
            { "", """{"time":@0,"stage":"1\uFFFD25"}""", "is not a number" },
            { "", """{"time":"03/04/2026 06:15","stage":1}""", "Give 'date_order'" },
            {
                "payload: { value: '*.Distance' }",
                """{"time":@0,"A":{"Distance":1},"B":{"Distance":2}}""",
                "fits more than one value"
            },
            {
                "payload: { items: '*[*]', value: h }",
                """{"A":[{"ts":@0,"h":1}],"B":[{"ts":@1,"h":2}]}""",
                "'A', 'B' all fit gauge 'town'"
            },
            { "payload: { time: [d, c] }", """{"d":20260314,"c":15,"stage":1.25}""", "an hour or a minute" },
            {
                "payload: { format: line-protocol, value: level }",
                "river,site=a level=1 @0\nriver,site=b level=2 @0",
                "all fit gauge 'town'"
            },
            {
                "payload: { format: line-protocol, value: level }",
                "river batt=12 @0",
                "no field 'level'. It has 'batt'"
            },
            { "payload: { format: csv }", """{"time":@0,"stage":1}""", "it is JSON" },
            { "payload: { format: csv }", "river,site=a level=1.25,batt=12 @0", "line protocol" },
            { "payload: { format: csv }", "１,２", "is not a" },
            { "", "<r><level>1</level></r>", "it is XML" },
            { "", "\u00081", "it is binary" },
            { "", "@0,1.25", "'format: csv'" },
        };
}
