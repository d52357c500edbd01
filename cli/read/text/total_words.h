/* What wc, du, spreadsheets and people call a total, in many languages, for find_word(). */
#ifndef MAKESPAN_TOTAL_WORDS_H
#define MAKESPAN_TOTAL_WORDS_H

#define TOTAL_WORDS                                                                                                                       \
    "total|totals|totale|totalo|totalt|totaal|insgesamt|gesamt|summe|celkem|celkom|guztira|"                                              \
    "iomlán|"                                                                                                                            \
    "jumlah|kokku|omugatte|razem|skupno|sveukupno|ukupno|toplam|tổng|viso|yhteensä|összesen|"                                         \
    "σύνολο|"                                                                                                                       \
    "загалом|усього|итого|всего|общо|укупно|усяго|合計|总计|总用量|總計|總用量|합계|" \
    "gesamtsumme|gesamtergebnis|somme|total général|suma|total general|soma|total geral|"                                               \
    "totale complessivo|eindtotaal|summa|i alt|Összesen|Итого|Всего|総計|合计"

#endif
