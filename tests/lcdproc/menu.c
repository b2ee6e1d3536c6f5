/* Menus, where they do more than LCDd's or can lose their place. */
#include "clients/lcdproc/keys.h"
#include "tests/lcdproc/rig.h"
#include "tests/support/suite.h"

#define LEAVE(id) "menuevent leave " id "\n"
#define ENTER(id) "menuevent enter " id "\n"
#define TOP "_client_menu_"

static struct rig rig;

static void setup(void)
{
	rig_init(&rig, 12, 2);
	rig_say(&rig, "client_set -name Mine\n"
		      "menu_add_item {} sub menu Sub\n"
		      "menu_add_item sub n numeric N -value 7 -minvalue -20 -maxvalue 20\n"
		      "menu_add_item sub a alpha A -value é -allowed_extra é\n"
		      "menu_add_item sub ip ip IP -v6 true -value fe80::1\n"
		      "menu_add_item sub s slider S -value 2147483647 -maxvalue 2147483647\n"
		      "menu_add_item sub c checkbox C");
}

static void teardown(void)
{
	rig_finish(&rig);
}

START_TEST(escape_opens_the_clients_menus_over_any_screen)
{
	rig_say(&rig, "screen_add s\nscreen_set s -priority input\nclient_add_key Enter");
	ck_assert_str_eq(rig_press(&rig, "Escape"), "ignore s\n");
	ck_assert_str_eq(rig_look(&rig), "## LCDpro ##|>Mine >     ");
	ck_assert_str_eq(rig_press(&rig, "Enter"), ENTER(TOP));
	ck_assert_str_eq(rig_press(&rig, "Escape Escape Enter"),
			 LEAVE(TOP) "listen s\nkey Enter\n");
}

START_TEST(the_menu_takes_its_keys_before_it_is_shown)
{
	ck_assert(!keys_press(&rig.model, "Enter"));
	ck_assert(keys_press(&rig.model, "Escape"));
	ck_assert_ptr_null(rig.model.shown);
	ck_assert(keys_press(&rig.model, "Enter"));
	ck_assert_str_eq(rig_hear(&rig, rig.client), ENTER(TOP));
}

START_TEST(left_and_right_move_through_a_number)
{
	rig_say(&rig, "menu_goto n");
	ck_assert_str_eq(rig_press(&rig, "Left Up Right Right Up Right Right Enter"), "");
	ck_assert_str_eq(rig_look(&rig), "Out of range| -70#       ");
	ck_assert_str_eq(rig_press(&rig, "Left Down Enter"),
			 "menuevent update n -7\n" LEAVE("n") ENTER("sub"));
}

START_TEST(text_is_edited_by_the_character)
{
	rig_say(&rig, "menu_goto a");
	ck_assert_str_eq(rig_press(&rig, "Enter Down Enter Enter"),
			 "menuevent update a éé\n" LEAVE("a") ENTER("sub"));
}

START_TEST(a_long_address_scrolls_and_is_sent_short)
{
	rig_say(&rig, "menu_goto ip");
	for (int digit = 1; digit < 32; digit++)
		rig_press(&rig, "Right");
	ck_assert_str_eq(rig_look(&rig), "IP          |0:0000:000# ");
	ck_assert_str_eq(rig_press(&rig, "Right Up Enter"),
			 "menuevent update ip fe80::2\n" LEAVE("ip") ENTER("sub"));
}

START_TEST(a_slider_stops_at_its_end)
{
	rig_say(&rig, "menu_goto s");
	ck_assert_str_eq(rig_press(&rig, "Up"), "menuevent plus s 2147483647\n");
}

START_TEST(going_to_a_checkbox_selects_it_in_its_menu)
{
	ck_assert_str_eq(rig_say(&rig, "menu_goto c"), ENTER("sub") "success\n");
	ck_assert_str_eq(rig_press(&rig, "Right Left"),
			 "menuevent update c on\nmenuevent update c off\n");
	rig_say(&rig, "menu_set_item {} c -is_hidden true");
	ck_assert_str_eq(rig_press(&rig, "Enter"), LEAVE("sub") ENTER("s"));
}

START_TEST(deleting_what_is_open_goes_up_and_then_out)
{
	rig_say(&rig, "menu_add_item {} x action X\nmenu_goto n");
	ck_assert_str_eq(rig_say(&rig, "menu_del_item {} sub"), LEAVE("n") ENTER(TOP) "success\n");
	ck_assert_str_eq(rig_say(&rig, "menu_del_item {} x"), LEAVE(TOP) "success\n");
	rig_press(&rig, "Escape");
	ck_assert_ptr_null(rig.model.shown);
}

START_TEST(a_client_takes_its_main_menu_with_it)
{
	rig_tell(&rig, rig_connect(&rig), "client_set -name Other\nmenu_add_item {} x action X");
	rig_say(&rig, "menu_set_main sub\nmenu_goto n\nbye");
	ck_assert_ptr_null(rig.model.shown);
	rig_press(&rig, "Escape");
	ck_assert_str_eq(rig_look(&rig), "## LCDpro ##|>Other >    ");
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("lcdproc menu");
	TCase *tests = tcase_create("menu");

	tcase_add_checked_fixture(tests, setup, teardown);
	tcase_add_test(tests, escape_opens_the_clients_menus_over_any_screen);
	tcase_add_test(tests, the_menu_takes_its_keys_before_it_is_shown);
	tcase_add_test(tests, left_and_right_move_through_a_number);
	tcase_add_test(tests, text_is_edited_by_the_character);
	tcase_add_test(tests, a_long_address_scrolls_and_is_sent_short);
	tcase_add_test(tests, a_slider_stops_at_its_end);
	tcase_add_test(tests, going_to_a_checkbox_selects_it_in_its_menu);
	tcase_add_test(tests, deleting_what_is_open_goes_up_and_then_out);
	tcase_add_test(tests, a_client_takes_its_main_menu_with_it);
	suite_add_tcase(suite, tests);
	return suite;
}
