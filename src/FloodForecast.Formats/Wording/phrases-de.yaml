# All that FloodForecast tells people, in German. Change the words in quotes, and keep each {placeholder}.
# A phrase that you leave out stays in English. 'floodforecast check' tests the file.

language: "de"
decimal_mark: ","

# Times. The date is added to one that is six days or more away, and the year to one that is half a year away.
time.weekdays: "Mo, Di, Mi, Do, Fr, Sa, So"
time.months: "Jan, Feb, Mär, Apr, Mai, Jun, Jul, Aug, Sep, Okt, Nov, Dez"
time.near: "{weekday} {clock} {zone}"
time.date: "{weekday} {day}. {month} {clock} {zone}"
time.year: "{weekday} {day}. {month} {year} {clock} {zone}"

# The headings of messages.

# An alert that nobody has answered.

# Calls, and the buttons of paging services.
voice.language: "de-DE"
voice.opening: "Hier spricht das Hochwasserwarnsystem."
voice.weekdays: "Montag, Dienstag, Mittwoch, Donnerstag, Freitag, Samstag, Sonntag"
voice.metres: "Meter"
voice.centimetres: "Zentimeter"
voice.feet: "Fuß"
voice.inches: "Zoll"
voice.cubic_metres: "Kubikmeter pro Sekunde"
voice.cubic_feet: "Kubikfuß pro Sekunde"
button.acknowledge: "Bestätigen"
button.gauge: "Zum Pegel"

# The page that a message's link opens.

# Charts.

# The public page.
