#include "fimi2bin/text/heading.h"

#include "base/memory.h"
#include "fimi2bin/text/date.h"

enum { HEADING_MOST = 40 };

/* Lists of words between commas. An empty word lets a stem stand alone. */
#define AS_ID "id,no,nr,num,number,nummer,numero,code,key,ref"

static const char orders[] =
    "order,transaction,trans,txn,tx,invoice,basket,receipt,ticket,bill,cart,session,sale,"
    "purchase,check,visit,bestellung,bestell,auftrag,beleg,rechnung,bon,transaktion,commande,facture,panier,"
    "pedido,factura,ordine,amazonorder";
static const char things[] = "item,menuitem,product,prod,article,artikel,produkt,produit,producto,prodotto,"
                             "produto,articulo,ware,goods";

/* A heading is a stem and an ending. Before a stem that starts with *, it may have any words. */
static const struct phrase {
    const char *stems, *endings;
    enum meaning meaning;
} phrases[] = {
    {"items,lineitems,orderitems,products,articles,itemset,itemsets", ",list,bought,purchased",
     MEANS_ITEM_LIST},
    {things, "list", MEANS_ITEM_LIST},
    {things, ",name,names,description,desc,title,label,bezeichnung", MEANS_ITEM},
    {"description,lineitemname", "", MEANS_DESCRIPTION},
    {things, AS_ID, MEANS_ITEM_CODE},
    {"sku,stockcode,upc,ean,barcode,plu,asin", ",id", MEANS_ITEM_CODE},
    {orders, "," AS_ID, MEANS_ORDER},
    {"tid,transactions", "", MEANS_ORDER},
    {"customer,cust,member,user,client,patient,person,shopper,kunde,kunden,cliente", ",name," AS_ID,
     MEANS_PERSON},
    {"id,index,idx,row,rowid,rownames,rownumber,no,nr,uuid,unnamed0", "", MEANS_ROW_NUMBER},
    {"date,time,datetime,timestamp,datum,day", "", MEANS_TIME},
    {"freq,frequency,count,counts,n,anzahl", "", MEANS_COUNT},
    {",order,ordered,item,lineitem,sales", "quantity,qty,quantityordered,qtyordered,quantitysold,qtysold",
     MEANS_QUANTITY},
    {"units,menge,stück,quantité,quantite,cantidad,quantità,quantidade,aantal", "", MEANS_QUANTITY},
    {"*zip,*postcode,*postal,*plz,*postleitzahl,pincode,codepostal,cep,*phone,*telefon,mobile,*fax,tel",
     ",1,2,5," AS_ID, MEANS_ADDRESS},
};

static bool matches(const struct phrase *phrase, struct slice letters)
{
    for (const char *stem = phrase->stems;; stem += strcspn(stem, ",") + 1) {
        const bool is_loose = *stem == '*';
        stem += is_loose;
        const size_t length = strcspn(stem, ",");
        for (size_t at = 0; at + length <= letters.length && (at == 0 || is_loose); at++) {
            if (memcmp(stem, letters.text + at, length) == 0 &&
                slice_is_listed(slice_from(letters, at + length), phrase->endings))
                return true;
        }
        if (stem[length] == '\0')
            return false;
    }
}

bool heading_may_be_id(const char *heading)
{
    const struct slice text = slice_of(heading);
    return text.length > 4 &&
           !slice_is_listed(slice_from(text, text.length - 4), "paid,alid,acid,quid,luid,brid") &&
           (slice_is(slice_from(text, text.length - 2), "id") ||
            slice_is(slice_from(text, text.length - 4), "code"));
}

bool heading_shows_date(const char *heading, struct slice number)
{
    static const struct phrase dates = {"*date,*datum,*Date,*DATE", "", MEANS_TIME};
    static const struct phrase times = {"*day,*time,*timestamp,*Time,*Timestamp,*_at", "", MEANS_TIME};
    const bool is_long = slice_digits(number) >= strlen("20260309");
    return date_parse(number, DATES_YMD, &(struct date){0}) &&
           (matches(&dates, slice_of(heading)) || (is_long && matches(&times, slice_of(heading))));
}

/* "store_id", "StoreID" and "id_store", but not "paid". */
static bool has_id_word(struct slice heading)
{
    if (heading.length < 4)
        return false;
    const struct slice end = slice_from(heading, heading.length - 2);
    const char before = heading.text[heading.length - 3];
    const bool is_camel = end.text[0] == 'I' && before >= 'a' && before <= 'z';
    return (slice_is(end, "id") && (is_camel || is_one_of(before, "_-. "))) || slice_starts(heading, "id_");
}

enum meaning heading_meaning(struct slice heading)
{
    if (heading.length > HEADING_MOST)
        return MEANS_NOTHING;
    char letters[HEADING_MOST];
    size_t length = 0;
    for (size_t i = 0; i < heading.length; i++) {
        const char c = heading.text[i];
        if (!is_one_of(c, " _-.:#()"))
            letters[length++] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    }
    for (size_t i = 0; i < LENGTH(phrases) && length > 0; i++) {
        if (matches(&phrases[i], (struct slice){letters, length}))
            return phrases[i].meaning;
    }
    return slice_is(heading, "#") ? MEANS_ROW_NUMBER : has_id_word(heading) ? MEANS_SOME_ID : MEANS_NOTHING;
}

enum meaning heading_meaning_beside(const struct items *headings, const char *heading)
{
    static const struct {
        const char *neighbour, *heading;
        enum meaning meaning;
    } exports[] = {
        {"Lineitem name", "Name", MEANS_ORDER}, /* Shopify */
        {"Lineitem name", "Receipt Number", MEANS_NOTHING},
        {"variable", "value", MEANS_ANSWER}, /* a table that pandas or R has melted */
    };
    for (size_t i = 0; i < LENGTH(exports); i++) {
        if (strcmp(heading, exports[i].heading) == 0 &&
            items_find(headings, exports[i].neighbour, strlen(exports[i].neighbour)) != NO_ITEM)
            return exports[i].meaning;
    }
    return heading_meaning(slice_of(heading));
}
