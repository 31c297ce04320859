import { expect, replaceEditorText, test, type Hindcast } from './support/fixture.ts';

const formatModel = (persistence: number) =>
  `var y; varexo e; model(linear); y = ${persistence}*y(-1) + e; end; shocks; var e = 1; end;`;
const getEditor = ({ main }: Hindcast) => main.getByRole('textbox', { name: 'Text of the model' });

test('unsaved model text survives closing and a restart, and a run or a dropped file asks about it', async ({
  hindcast,
}) => {
  const { page, main } = hindcast;
  const editor = getEditor(hindcast);
  await hindcast.createProject('Drafts');
  await hindcast.importFile('ar.mod', formatModel(0.5));
  await replaceEditorText(editor, formatModel(0.9));
  await hindcast.getButton('Close project').click();
  await expect(hindcast.getButton('New project')).toBeVisible();
  await hindcast.stop();
  await hindcast.start();
  await page.getByRole('button', { name: /^Drafts/ }).click();
  await hindcast.getSidebarEntry('Models', 'ar').click();
  await expect(editor).toHaveText(formatModel(0.9));
  await expect(main).toContainText('Not saved');

  await hindcast.openAnalysis('Solve a DSGE model');
  await hindcast.getButton('Run').click();
  await expect(page.getByRole('dialog')).toContainText('“ar” has unsaved changes');
  await hindcast.confirmDialog('Save and run');
  await hindcast.waitForResult();
  await hindcast.getSidebarEntry('Models', 'ar').click();
  await expect(main).toContainText('version 2');
  await expect(hindcast.getButton('Save')).toBeDisabled();

  await hindcast.dropFile('ar.mod', formatModel(0.1));
  await hindcast.confirmDialog('Replace');
  await expect(editor).toHaveText(formatModel(0.1));
  await hindcast.getButton('Undo the last version').click();
  await expect(editor).toHaveText(formatModel(0.9));
});

test('a model that is edited in two tabs loses neither text', async ({ hindcast }) => {
  await hindcast.createProject('Tabs');
  await hindcast.importFile('ar.mod', formatModel(0.5));
  const other = await hindcast.openTab();
  await other.getSidebarEntry('Models', 'ar').click();
  await replaceEditorText(getEditor(other), formatModel(0.7));
  await replaceEditorText(getEditor(hindcast), formatModel(0.9));
  await hindcast.getButton('Save').click();
  await expect(other.main).toContainText('Version 2 was saved elsewhere');
  await other.getButton('Save').click();
  await expect(other.page.getByRole('alert')).toContainText('saved elsewhere, as version 2');
  await expect(getEditor(other)).toHaveText(formatModel(0.7));

  await other.getButton('Save mine anyway').click();
  await expect(getEditor(hindcast)).toHaveText(formatModel(0.7));
  await hindcast.getButton('History').click();
  await hindcast.confirmDialog('Restore version 2');
  await expect(getEditor(other)).toHaveText(formatModel(0.9));
});

test('a report in two tabs follows the other tab, detects a conflict, and can be undone', async ({ hindcast }) => {
  async function openTitle(tab: Hindcast, report = 'Report') {
    await tab.getSidebarEntry('Reports', report).first().click();
    await expect(tab.main.getByRole('heading', { level: 1 })).toHaveText(report);
    await tab.main.getByRole('tab', { name: 'Title and layout' }).click();
    return tab.main.getByRole('textbox', { name: 'Title', exact: true });
  }
  await hindcast.createProject('Tabs');
  await hindcast.getButton('New report').click();
  const other = await hindcast.openTab();
  const [title, otherTitle] = [await openTitle(hindcast), await openTitle(other)];
  await title.fill('First');
  await expect(otherTitle).toHaveValue('First');

  const firstTabSaved = Promise.withResolvers();
  await other.page.route('**/call', async (route) => {
    if (route.request().postDataBuffer()?.includes('report.save')) await firstTabSaved.promise;
    await route.continue();
  });
  await otherTitle.fill('Other tab');
  await title.fill('Mine');
  await expect(hindcast.main).toContainText('Saved in the project');
  firstTabSaved.resolve(null);
  await expect(other.main).toContainText('Not saved');
  await other.getButton('Save mine as a copy').click();
  await expect(otherTitle).toHaveValue('Mine');
  await expect(await openTitle(other, 'Report copy')).toHaveValue('Other tab');

  await hindcast.getButton('Undo the last change').click();
  await expect(title).toHaveValue('');
});
