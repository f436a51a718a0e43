# All that FloodForecast tells people, in English. Change the words in quotes, and keep each {placeholder}.
# A phrase that you leave out stays in English. 'floodforecast check' tests the file.

language: "en"
decimal_mark: "."

# Times. The date is added to one that is six days or more away, and the year to one that is half a year away.
time.weekdays: "Mon, Tue, Wed, Thu, Fri, Sat, Sun"
time.months: "Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec"
time.near: "{weekday} {clock} {zone}"
time.date: "{weekday} {day} {month} {clock} {zone}"
time.year: "{weekday} {day} {month} {year} {clock} {zone}"

# The headings of messages.

# An alert that nobody has answered.

# Calls, and the buttons of paging services.
voice.language: "en-GB"
voice.opening: "This is the flood warning system."
voice.weekdays: "Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday"
voice.metres: "metres"
voice.centimetres: "centimetres"
voice.feet: "feet"
voice.inches: "inches"
voice.cubic_metres: "cubic metres a second"
voice.cubic_feet: "cubic feet a second"
button.acknowledge: "Acknowledge"
button.gauge: "See the river"

# The page that a message's link opens.

# Charts.

# The public page.
