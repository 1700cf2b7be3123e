# Makes up the samples in this folder; README.md here says what is planted in them.
# usage: awk -v sample=baskets|till|survey|gym|commits -f make-up.awk

# Park and Miller's generator, which gives the same numbers in every awk.
function uniform() {
    state = state * 16807 % 2147483647
    return state / 2147483647
}

function chance(p) {
    return uniform() < p
}

# A whole number from `least` to `most`.
function between(least, most) {
    return least + int(uniform() * (most - least + 1))
}

# pick("a:3,b:1") is "a" three times in four.
function pick(choices,    list, count, i, pair, left) {
    count = split(choices, list, ",")
    for (i = 1; i <= count; i++)
        left += substr(list[i], index(list[i], ":") + 1)
    for (i = 1; ; i++) {
        split(list[i], pair, ":")
        if (i == count || chance(pair[2] / left))
            return pair[1]
        left -= pair[2]
    }
}

function start_row() {
    size = 0
    split("", has)
}

function add(item) {
    if (!(item in has))
        has[row[++size] = item] = 1
}

# With probability p, all of the items.
function together(items, p,    list, count, i) {
    count = chance(p) ? split(items, list, ",") : 0
    for (i = 1; i <= count; i++)
        add(list[i])
}

# Each of the items by itself, with probability p.
function apart(items, p,    list, count, i) {
    count = split(items, list, ",")
    for (i = 1; i <= count; i++)
        together(list[i], p)
}

# With probability p, the items of a recipe. A shopper has each of them at home one time in eight.
function recipe(items, p) {
    if (chance(p))
        apart(items, 7 / 8)
}

# The probability p, with its odds times `trip`: all is likelier in a week's shopping than on a quick errand.
function on(trip, p) {
    return trip * p / (trip * p + 1 - p)
}

function basket(    line, i, trip) {
    do {
        start_row()
        trip = pick("0.4:5,1:4,4:1")
        apart("bread,bananas,eggs,apples", on(trip, 0.25))
        apart("cheese,potatoes,onions,yogurt,chocolate,butter,coffee,rice", on(trip, 0.15))
        apart("soap,tea,carrots,crisps,ham,juice,cereal,peas", on(trip, 0.08))
        recipe("pasta,tomato sauce,parmesan", on(trip, 0.13))
        recipe("tortillas,avocado,beans,lime", on(trip, 0.06))
        recipe("flour,sugar,butter,eggs", on(trip, 0.08))
        recipe("gin,tonic,lemon", on(trip, 0.05))
        recipe("nappies,baby wipes", on(trip, 0.06))
        apart("pasta,tomato sauce,parmesan,tortillas,avocado,beans,lime,flour,sugar,tonic,lemon", on(trip, 0.03))
        apart("gin,nappies,baby wipes", on(trip, 0.01))
        together(pick("whole milk:3,oat milk:2"), on(trip, 0.5))
        apart("whole milk,oat milk", on(trip, 0.01))
    } while (size == 0)
    for (i = 1; i <= size; i++)
        line = line (i > 1 ? "," : "") row[i]
    print line
}

function receipt(number,    i) {
    do {
        start_row()
        together(pick("Coffee:3,Tea:2"), 0.7)
        apart("Brownie,Orange juice,Cookie,Water", 0.18)
        together("Scone,Jam,Clotted cream", 0.14)
        together("Soup,Bread roll", 0.18)
        apart("Scone,Jam,Soup,Bread roll,Coffee,Tea", 0.04)
    } while (size == 0)
    for (i = 1; i <= size; i++)
        printf "2024-03-%02d,%d,%s\n", 1 + number / 20, 1000 + number, row[i]
}

function answer(number,    home, travel, pet) {
    home = pick("city:5,suburb:3,village:2")
    travel = pick(home == "city" ? "bike:5,bus:4,car:1" : "bike:1,bus:1,car:8")
    pet = pick(home == "village" ? "dog:8,cat:1,none:1" : "dog:1,cat:3,none:6")
    print number "," home "," travel "," pet "," pick("tea:2,coffee:3") "," pick("early:1,late:1")
}

function member(number,    kind, age, time, sport, km, visits, plan, lessons, coach, left) {
    kind = pick("student:3,worker:5,retired:2")
    age = kind == "student" ? between(18, 29) : kind == "worker" ? between(30, 64) : between(65, 82)
    time = pick(kind == "student" ? "morning:1,noon:1,evening:18" : \
        kind == "worker" ? "morning:17,noon:1,evening:2" : "morning:2,noon:17,evening:1")
    sport = pick(kind == "student" ? "weights:17,running:2,pool:1" : \
        kind == "worker" ? "weights:2,running:16,pool:2" : "weights:1,running:1,pool:18")
    km = between(2, 120) / 10
    visits = between(0, 9) + int((12 - km) * 0.7)
    plan = pick("monthly:1,yearly:1")
    lessons = pick("yes:3,no:7")
    coach = lessons == "yes" ? pick("personal:1,group:2") : ""
    left = chance((visits < 6 ? 0.65 : 0.15) * (plan == "monthly" ? 1.3 : 0.4)) ? "yes" : "no"
    printf "M%d,%d,%s,%s,%.1f,%d,%s,%s,%s,%s\n", 1000 + number, age, time, sport, km, visits, plan, lessons, coach, left
}

# As `git log --name-only --format=/%h` prints it.
function commit(number,    i) {
    do {
        start_row()
        apart("README.md,Makefile,src/main.c,src/net.c,src/util.c", 0.15)
        together("src/parse.c,src/parse.h,tests/parse.sh", 0.2)
        together("db/schema.sql,src/store.c", 0.15)
        apart("src/parse.c,tests/parse.sh,src/store.c", 0.05)
    } while (size == 0)
    printf "/%07x\n\n", number * 611953
    for (i = 1; i <= size; i++)
        print row[i]
}

BEGIN {
    state = 20120101
    if (sample == "baskets") {
        for (n = 1; n <= 2000; n++)
            basket()
    } else if (sample == "till") {
        print "Date,Receipt,Item"
        for (n = 1; n <= 500; n++)
            receipt(n)
    } else if (sample == "survey") {
        print "id,home,travel,pet,drink,riser"
        for (n = 1; n <= 600; n++)
            answer(n)
    } else if (sample == "gym") {
        print "member id,age,time,sport,distance,visits,plan,lessons,coach,left"
        for (n = 1; n <= 1200; n++)
            member(n)
    } else if (sample == "commits") {
        for (n = 1; n <= 300; n++)
            commit(n)
    } else {
        print "make-up.awk: sample is baskets, till, survey, gym or commits" >"/dev/stderr"
        exit 2
    }
}
