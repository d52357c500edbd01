#include "totals.h"

/* clang-format off */
static const char *const words[] = {
    "total|totals|grand total|sum",
    ("total|totals|totale|totalo|totalt|totaal|insgesamt|gesamt|summe|celkem|celkom|guztira|iomlán|"
     "jumlah|kokku|omugatte|razem|skupno|sveukupno|ukupno|toplam|tổng|viso|yhteensä|összesen|σύνολο|"
     "загалом|усього|итого|всего|общо|укупно|усяго|合計|总计|总用量|總計|總用量|합계|"
     "gesamtsumme|gesamtergebnis|somme|total général|suma|total general|soma|total geral|"
     "totale complessivo|eindtotaal|summa|i alt|Összesen|Итого|Всего|総計|合计"),
    "subtotal",
    "all|overall|total size",
};
/* clang-format on */

bool is_total_label(struct text name, unsigned labels)
{
    for (size_t i = 0; i < LENGTH(words); i++)
        if ((labels & 1U << i) && find_word(name, words[i]))
            return true;
    return false;
}

void notice_last_total(struct place place)
{
    notice(place, "the last row is a total, and is left out");
}
